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

    /// <summary>A double-track line without trains, with one section on a single track and default intervals, as its name says.</summary>
    /// <param name="stations">The stations in order.</param>
    /// <param name="singleSection">The section with one track, counted from 0; by default the middle one.</param>
    public static Scenario DefaultLine(IEnumerable<Station> stations, int? singleSection = null)
    {
        ImmutableArray<Station> all = [.. stations];
        int single = singleSection ?? ((all.Length - 2) / 2);
        if (all.Length < 2 || single < 0 || single > all.Length - 2)
            throw new InvalidInputException("stations", "Name two or more, and a single section among them.");
        SectionRules rules = new(new SectionIntervals(new Duration(90), new Duration(120), new Duration(180)));
        return new Scenario(new Line(all, [.. all.Zip(all.Skip(1)).Select((ends, index) => new Section(ends.First.Name, ends.Second.Name, index == single ? 1 : 2, rules, rules))]), [])
        {
            Name = "Default intervals, assumed and not this line's own: crossing 1.5, following 2, arrival 3 minutes",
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
