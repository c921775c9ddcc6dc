namespace RailOps.Formats;

/// <summary>Puts the trains of other people's timetables on a line. Bad input gives an <see cref="InvalidInputException"/> with its file and place.</summary>
/// <remarks>Progress is the share of the files that is read. A cancelled import throws <see cref="OperationCanceledException"/>.</remarks>
public static class Import
{
    /// <summary>From CZPTT messages in a folder, a zip or gzip files. Stations match by code, or by name where they have none.</summary>
    public static ImportResult Czptt(
        string path, Scenario line, ImportOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Run(path, line, options, progress, trains => CzpttReader.Read(path, trains), cancellationToken);

    /// <summary>From a GTFS feed in a folder or zip. Stations match by the id, code or name of a stop or its parent.</summary>
    public static ImportResult Gtfs(
        string path, Scenario line, ImportOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Run(path, line, options, progress, trains => new GtfsReader(path, trains).Read(), cancellationToken);

    /// <summary>From a railML 2 timetable. Stations match by a point's code, designator, name or id.</summary>
    public static ImportResult RailMl(
        string path, Scenario line, ImportOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Run(path, line, options, progress, trains => RailMlReader.Read(path, trains), cancellationToken);

    /// <summary>From a CSV or XLSX table with a row for each call.</summary>
    public static ImportResult Table(
        string path, Scenario line, ImportOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Run(path, line, options, progress, trains => CallTableReader.Read(path, trains), cancellationToken);

    /// <summary>A double-track line without trains, whose name marks its intervals as assumed: crossing 1.5, following 2 and arrival 3 minutes.</summary>
    /// <param name="stations">The stations in order.</param>
    /// <param name="singleSection">The section with one track, counted from 0: by default the middle one, and -1 for none.</param>
    public static Scenario DefaultLine(IEnumerable<Station> stations, int? singleSection = null)
    {
        ImmutableArray<Station> all = [.. stations];
        int single = singleSection ?? ((all.Length - 2) / 2);
        if (all.Length < 2)
            throw new InvalidInputException("stations", "Name two or more.");
        if (single < -1 || single > all.Length - 2)
            throw new InvalidInputException("single", $"There is no such section. The line has {all.Length - 1}.");
        SectionRules rules = new(new SectionIntervals(new Duration(90), new Duration(120), new Duration(180)));
        return new Scenario(new Line(all, [.. all.Zip(all.Skip(1)).Select((ends, index) => new Section(ends.First.Name, ends.Second.Name, index == single ? 1 : 2, rules, rules))]), [])
        {
            Name = $"{all[0].Name}–{all[^1].Name} (assumed default intervals: put in your own, and change this name)",
        };
    }

    private static ImportResult Run(
        string path, Scenario line, ImportOptions? options, IProgress<double>? progress, Action<TrainCollector> read, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(line);
        (TrainCollector trains, ImportResult? result) = (new TrainCollector(line, options ?? new ImportOptions(), progress, cancellationToken), null);
        InputFiles.Named(path, () =>
        {
            read(trains);
            result = trains.Result();
        });
        return result!;
    }
}
