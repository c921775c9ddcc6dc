namespace RailOps.Formats;

/// <summary>Turns the ways of a source's trains into trains on the line, and keeps account of what it leaves out or assumes.</summary>
internal sealed class TrainCollector(Scenario scenario, ImportOptions options, IProgress<double>? progress, CancellationToken cancellationToken)
{
    private const int Day = 86400;

    /// <summary>Assumed, for a freight train whose locomotive and mass are not known.</summary>
    private static readonly Duration FreightSurcharge = new(120);

    private readonly Dictionary<string, int> _stations = scenario.Line.Stations.Index().SelectMany(station => new[] { station.Item.Code, station.Item.Name }.OfType<string>().Select(name => (Key: Names.Key(name), station.Index)))
        .DistinctBy(entry => entry.Key).ToDictionary(entry => entry.Key, entry => entry.Index);

    private readonly List<Train> _trains = [];
    private readonly List<(string Train, string Reason)> _leftOut = [];
    private readonly List<string> _notes = [];
    private readonly HashSet<int> _seen = [];

    public CancellationToken Cancellation => cancellationToken;

    public Line Line => scenario.Line;

    public ImportOptions Options => options;

    public DateOnly Date => options.Date ?? throw new InvalidInputException("date", "This source has a calendar. Give the date to import.");

    public InputFiles Files(Func<string, bool> isWanted, int mostBytes) => new(isWanted, mostBytes, progress, cancellationToken);

    /// <summary>By its code or name; -1 if it is not on the line.</summary>
    public int StationNamed(string? name) => name is not null && Names.Key(name) is { Length: > 0 } key ? _stations.GetValueOrDefault(key, -1) : -1;

    /// <summary>The first name that the user has mapped, or else the first that is a category or a Czech brand of one.</summary>
    public Category? CategoryNamed(params string?[] names)
    {
        string? mapped = names.OfType<string>().SelectMany(name => options.Categories.Where(pair => pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase))).Select(pair => pair.Value).FirstOrDefault();
        return mapped is not null
            ? Find(mapped) ?? throw new InvalidInputException("categories", UserText.Unknown("category", mapped, scenario.Categories.Select(known => known.Name)))
            : names.OfType<string>().Select(name => Find(name) ?? (Names.Key(name) is "ec" or "ic" or "sc" or "en" or "rj" or "nj" or "le" ? Find("Ex") : null)).FirstOrDefault(found => found is not null);

        Category? Find(string name) => scenario.Categories.FirstOrDefault(known => Names.Key(known.Name) == Names.Key(name));
    }

    public void Note(string note)
    {
        if (!_notes.Contains(note))
            _notes.Add(note);
    }

    public void LeaveOut(string train, string reason) => _leftOut.Add((train, reason));

    /// <summary>Takes a train's way. With a calendar, each part on the line belongs to the date on which it enters.</summary>
    /// <param name="way">Its points.</param>
    /// <param name="shiftOn">For a calendar day and a time of entry: null if it does not run, else seconds to add for a change of the clocks.</param>
    /// <param name="extras">Its delay, mass and locomotive.</param>
    /// <param name="listsEveryPoint">Whether a station that is not listed was not passed.</param>
    public void Add(IEnumerable<SourcePoint> way, Func<DateOnly, int, int?>? shiftOn, Train? extras = null, bool listsEveryPoint = false)
    {
        cancellationToken.ThrowIfCancellationRequested();
        SourcePoint[] points = [.. way];
        List<List<SourcePoint>> parts = [];
        foreach (SourcePoint point in points.Where(point => point.Station >= 0))
        {
            _seen.Add(point.Station);
            if (parts is [.., [.., SourcePoint same]] && same.Station == point.Station)
                parts[^1][^1] = point with { Arrival = same.Arrival ?? same.Departure ?? point.Arrival, Departure = point.Departure ?? point.Arrival ?? same.Departure, Stop = point.Stop == StopKind.None ? same.Stop : point.Stop };
            else if (parts is not [.., [.., SourcePoint last]] || (listsEveryPoint && Math.Abs(point.Station - last.Station) > 1))
                parts.Add([point]);
            else if (parts[^1] is [.., SourcePoint before, _] && Math.Sign(last.Station - before.Station) != Math.Sign(point.Station - last.Station))
                parts.Add([last, point]);
            else
                parts[^1].Add(point);
        }

        if (parts.Zip(parts.Skip(1)).Any(pair => pair.First[^1] == pair.Second[0]))
            Note("Some trains turn back on the line, and are split there. If they do not, check the order of the stations.");
        if (parts.Count == 0 && shiftOn is null && points.Length > 0)
            LeaveOut(points[0].Train, "It has no station on the line.");
        foreach (List<SourcePoint> part in parts)
        {
            int enters = part.Select(point => point.Departure ?? point.Arrival).FirstOrDefault(time => time is not null) ?? 0;
            int days = (int)Math.Floor(enters / (double)Day);
            int? shift = shiftOn is null ? 0 : shiftOn(DateOnly.FromDayNumber(Math.Clamp(Date.DayNumber - days, 0, DateOnly.MaxValue.DayNumber)), enters) - (days * Day);
            if (shift is not null && Build(part, Math.Max(shift.Value, -enters), extras) is { } reason)
                LeaveOut(part[0].Train, reason);
        }
    }

    public ImportResult Result()
    {
        Dictionary<string, int> uses = [];
        Train[] trains = [.. _trains.OrderBy(train => train.Calls[0].Departure).Select(train =>
            (uses[train.Id] = uses.GetValueOrDefault(train.Id) + 1) is > 1 and int use ? train with { Id = Invariant($"{train.Id}/{use}") } : train)];
        if (uses.Values.Any(count => count > 1))
            Note("A number that enters the line more than once has /2, /3 and so on after it.");
        foreach ((int _, Station station) in Line.Stations.Index().Where(station => !_seen.Contains(station.Index)))
            Note($"The source lists no train at {station.Name}. Check its code and name.");
        return new ImportResult(scenario.WithTrains(trains), [.. _leftOut], [.. _notes]);
    }

    /// <summary>Adds the train, or says why not.</summary>
    private string? Build(List<SourcePoint> part, int shift, Train? extras)
    {
        SourcePoint[] timed = [.. part.Where(point => point.HasTime).Select(point => point with { Arrival = point.Arrival ?? point.Departure, Departure = point.Departure ?? point.Arrival })];
        if (timed.Length < 2)
            return part.Count > 1 ? "It has times at fewer than two of the line's stations." : $"It only touches the line, at {Line.Stations[part[0].Station].Name}.";
        if (CategoryNamed(timed[0].Category) is not { } category)
            return $"Its category {UserText.Quote(timed[0].Category)} is not known. Map it to one.";
        if (!part[0].HasTime || !part[^1].HasTime)
            Note($"Train {timed[0].Train} is cut to the stations between its first and last time.");
        List<Call> calls = [CallOf(timed[0]) with { Arrival = null }];
        foreach ((SourcePoint from, SourcePoint to) in timed.Zip(timed.Skip(1)))
        {
            if (to.Arrival < from.Departure || to.Departure < to.Arrival)
                throw to.Wrong($"Train {UserText.Quote(to.Train)} has a time at {Line.Stations[to.Station].Name} that is before its previous one.");
            for (int step = Math.Sign(to.Station - from.Station), station = from.Station + step; station != to.Station; station += step)
            {
                int passes = (int)Math.Round(double.Lerp(from.Departure!.Value, to.Arrival!.Value, Share(from.Station, station, to.Station)));
                calls.Add(CallOf(to with { Station = station, Arrival = passes, Departure = passes, Stop = part.Find(point => point.Station == station).Stop }));
            }

            calls.Add(CallOf(to));
        }

        if (calls.Zip(calls.Skip(1)).Any(run => run.First.Departure == run.Second.Arrival))
            return "It has a running time of zero.";
        calls[^1] = calls[^1] with { Departure = null, Stop = StopKind.None };
        Train train = (extras ?? new Train("", "", [])) with { Id = timed[0].Train, Category = category.Name, Calls = [.. calls] };
        bool isWeighed = train is { Locomotive: "363" or "383", Mass: not null };
        if (!category.IsPassenger && !isWeighed)
            Note("Freight trains without a mass and a class 363 or 383 have an assumed start surcharge of 2 minutes.");
        _trains.Add(category.IsPassenger ? train with { StartSurcharge = train.Locomotive is null ? new Duration(60) : null } : isWeighed ? train : train with { StartSurcharge = FreightSurcharge });
        ProblemList.RequireCount("trains", _trains.Count, Limits.Trains);
        return null;

        Call CallOf(SourcePoint point) => new(Line.Stations[point.Station].Name, new Instant(Math.Max(0, point.Arrival!.Value + shift)), new Instant(Math.Max(0, point.Departure!.Value + shift)), point.Stop);
    }

    private double Share(int from, int station, int to)
    {
        double? byDistance = (Line.Stations[station].Km - Line.Stations[from].Km) / (Line.Stations[to].Km - Line.Stations[from].Km);
        Note($"Passing times at {Line.Stations[station].Name} are interpolated {(byDistance is > 0 and < 1 ? "by distance" : "evenly, as the line has no kilometres")}.");
        return byDistance is > 0 and < 1 ? byDistance.Value : (station - from) / (double)(to - from);
    }
}
