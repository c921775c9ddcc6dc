namespace RailOps.Formats;

/// <summary>A feed's stations, and which of the line's a train passes between two of its stops.</summary>
internal sealed class GtfsStops
{
    private readonly Dictionary<string, string> _parents = [];
    private readonly Dictionary<string, (double? Latitude, double? Longitude)> _places = [];
    private readonly Dictionary<string, int> _onLine = [];
    private readonly Dictionary<string, string[]> _patterns = [];
    private readonly Dictionary<(string, string), (int Station, double Share)[]> _between = [];

    public void Add(Row stop, TrainCollector trains)
    {
        string station = _parents[stop["stopid"]] = stop["parentstation"].Length > 0 ? stop["parentstation"] : stop["stopid"];
        _places.TryAdd(station, (stop.Decimal("stoplat", -90, 90), stop.Decimal("stoplon", -180, 180)));
        string name = stop["stopname"];
        string[] names = [stop["stopid"], stop["stopcode"], name, name.EndsWith(" Station", StringComparison.OrdinalIgnoreCase) ? name[..^8] : name];
        if (names.Select(trains.StationNamed).FirstOrDefault(index => index >= 0, -1) is >= 0 and int found)
            _onLine[station] = found;
    }

    public string StationOf(Row call) => _parents.GetValueOrDefault(call["stopid"]) ?? throw call.Wrong("stopid", "is not in stops.txt.");

    public int OnLine(string station) => _onLine.GetValueOrDefault(station, -1);

    public void AddPattern(string[] stations)
    {
        if (stations.Any(_onLine.ContainsKey))
            _patterns.TryAdd(string.Join('\n', stations), stations);
    }

    /// <summary>The line's stations that other trips serve between two stops, each with its share of the distance.</summary>
    public (int Station, double Share)[] Between(string from, string to) => _between[(from, to)] = _between.GetValueOrDefault((from, to)) ?? _patterns.Values
        .SelectMany(pattern => new[] { pattern, [.. pattern.Reverse()] })
        .Select(pattern => Array.IndexOf(pattern, from) is >= 0 and int first && Array.IndexOf(pattern, to, first) is > 0 and int last ? pattern[first..(last + 1)] : [])
        .OrderByDescending(stretch => stretch.Length).Take(1).SelectMany(stretch =>
        {
            double[] legs = [.. stretch.Zip(stretch.Skip(1), Distance)];
            return stretch.Index().Skip(1).SkipLast(1).Where(stop => _onLine.ContainsKey(stop.Item)).Select(stop => (_onLine[stop.Item], legs.Take(stop.Index).Sum() / legs.Sum()));
        }).ToArray();

    /// <summary>In degrees of latitude, on a locally flat earth.</summary>
    private double Distance(string from, string to) => (_places[from], _places[to]) is ((double north, double east), (double otherNorth, double otherEast))
        ? Math.Max(1e-6, double.Hypot(north - otherNorth, (east - otherEast) * Math.Cos(double.DegreesToRadians(north))))
        : 1;
}
