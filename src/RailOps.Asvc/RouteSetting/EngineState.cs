namespace RailOps.Asvc;

/// <summary>All that the route-setting engine knows, and what its current step has yet to look at and to report.</summary>
internal sealed class EngineState
{
    private readonly Dictionary<int, TrainState> _trains = [];

    public EngineState(Area area) => (Area, Book) = (area, new ElementBook(area, Wake));

    public Area Area { get; }

    public ElementBook Book { get; }

    public double Now { get; set; }

    /// <summary>The last number given to a place in a plan or on a line.</summary>
    public long Counter { get; set; }

    public HashSet<string> ManualStations { get; } = [];

    public IEnumerable<TrainState> Trains => _trains.Values;

    /// <summary>The indexes of the trains that have been reported and have not left.</summary>
    public SortedSet<int> Active { get; } = [];

    public SortedSet<int> Woken { get; } = [];

    public List<TrainRoute> Plan { get; } = [];

    public List<RouteStatus> Changes { get; } = [];

    public List<EventDiagnostic> Diagnostics { get; } = [];

    public bool NeedsPlan { get; set; }

    public TrainState this[int train] => _trains.TryGetValue(train, out TrainState? known) ? known : _trains[train] = new TrainState(Area.Trains[train], Area.CourseOf(Area.Trains[train]));

    public void Wake(TrainState train) => Woken.Add(train.Train.Index);

    public TrainState TrainNamed(string? id, string place = "train") => id is not null && Area.TrainsById.TryGetValue(id, out AreaTrain? train)
        ? this[train.Index]
        : throw new InvalidInputException(place, UserText.Unknown("train", id, Area.TrainsById.Keys));

    public string StationNamed(string? name, string place = "station") => name is not null && Area.StationIndexes.ContainsKey(name)
        ? name
        : throw new InvalidInputException(place, UserText.Unknown("station", name, Area.StationIndexes.Keys));

    public TrainRoute RouteNamed(RouteId id, string place = "route")
    {
        TrainState train = TrainNamed(id.Train, $"{place}.train");
        return train.Routes[(2 * Area.CallAt(train.Train, StationNamed(id.Station, $"{place}.station"))) + (id.Kind == RouteKind.Entry ? 0 : 1)];
    }

    public static int TrackNamed(TrainRoute route, string? name, string place) => route.Passage.Station.TrackNamed(name) is >= 0 and int track
        ? track
        : throw new InvalidInputException(place, UserText.Unknown("track", name, route.Passage.Station.Tracks.Select(known => known.Name)));

    public void SetHold(TrainRoute route, RouteHold? hold)
    {
        foreach (string other in new[] { hold?.AfterArrivalOf, hold?.AfterDepartureOf }.OfType<string>())
            TrainNamed(other, "hold").Dependants.Add(route.Owner);
        route.Hold = hold;
        Wake(route.Owner);
    }

    /// <summary>Moves a call to a track. An exit that is already taken stays where it is, unless the train itself proves otherwise.</summary>
    public void SetTrack(TrainRoute route, int track)
    {
        foreach (TrainRoute changed in route.Owner.Routes.AsSpan(2 * route.Call, 2))
        {
            if (changed.Track != track && (changed == route || !changed.IsTaken))
                Book.Change(changed, moved => moved.Track = track);
        }
    }

    /// <summary>Gives a route to its train. With an exit, the train takes its place on the line to the next station.</summary>
    public void Take(TrainRoute route, RouteState stage)
    {
        Book.Change(route, taken => (taken.Stage, taken.Since) = (stage, Now));
        Show(route, stage, null);
        if (route.Kind == RouteKind.Exit && route.Index + 1 < route.Owner.Routes.Length)
            Approach(route.Owner.Routes[route.Index + 1]);
    }

    public void Approach(TrainRoute entry)
    {
        if (entry.Approach is null)
            Book.Change(entry, route => route.Approach = ++Counter);
    }

    public void Show(TrainRoute route, RouteState state, string? reason)
    {
        if (route.Shown == (state, reason))
            return;
        route.Shown = (state, reason);
        Changes.Add(route.Status);
    }
}
