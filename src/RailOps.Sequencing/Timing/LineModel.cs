namespace RailOps.Sequencing;

/// <summary>A scenario and its plug-ins compiled to arrays of seconds. One instance is loaded again and again.</summary>
internal sealed class LineModel
{
    private Leg[] _legs = [];
    private int[] _firstLegs = [];
    private CostCurve[] _costs = [];
    private IntervalTable[] _intervals = [];

    public Scenario Scenario { get; private set; } = null!;

    public IDelayCost DelayCost { get; private set; } = null!;

    public int TrainCount { get; private set; }

    public int LegCount { get; private set; }

    /// <summary>All legs, train by train in running order.</summary>
    public Leg[] Legs => _legs;

    /// <summary>By train, its cost by its last arrival.</summary>
    public CostCurve[] Costs => _costs;

    /// <summary>By section.</summary>
    public IntervalTable[] Intervals => _intervals;

    public int FirstLeg(int train) => _firstLegs[train];

    public int LastLeg(int train) => _firstLegs[train + 1] - 1;

    /// <summary>The index of the station that a leg leaves from.</summary>
    public int StartOf(int leg) => _legs[leg].Section + (int)_legs[leg].Direction;

    /// <summary>The index of the station that a leg leads to.</summary>
    public int EndOf(int leg) => _legs[leg].Section + 1 - (int)_legs[leg].Direction;

    public string IdOf(int train) => Scenario.Trains[train].Id;

    public SectionRun RunOf(int leg) => Scenario.Itineraries[_legs[leg].Train].Run(leg - FirstLeg(_legs[leg].Train), Scenario.Line);

    public double Points(long units) => units * CostCurve.PointsPerUnit(DelayCost);

    public void Load(Scenario scenario, PlannerOptions options)
    {
        Scenario = scenario;
        DelayCost = options.DelayCost;
        TrainCount = scenario.Trains.Length;
        LegCount = 0;
        Buffers.Reserve(ref _firstLegs, TrainCount + 1);
        Buffers.Reserve(ref _costs, TrainCount);
        List<InputProblem>? problems = null;
        for (int train = 0; train < TrainCount; train++)
        {
            try
            {
                LoadTrain(train, options.StartSurcharge);
            }
            catch (InvalidInputException invalid) when (problems is not { Count: >= 100 })
            {
                (problems ??= []).AddRange(invalid.Problems);
            }
            catch (InvalidInputException)
            {
                break;
            }
        }

        if (problems is not null)
            throw new InvalidInputException([.. problems]);
        _firstLegs[TrainCount] = LegCount;
        LoadIntervals(options.IntervalSource);
        RequireHorizon();
    }

    private void LoadTrain(int train, IStartSurcharge surcharges)
    {
        Itinerary itinerary = Scenario.Itineraries[train];
        ImmutableArray<Call> calls = itinerary.Train.Calls;
        _firstLegs[train] = LegCount;
        Buffers.Reserve(ref _legs, LegCount + itinerary.Legs.Length);
        int alone = 0;
        for (int index = 0; index < itinerary.Legs.Length; index++)
        {
            Call call = calls[index];
            int booked = call.Departure.GetValueOrDefault().Seconds;
            bool stops = call.Stop is StopKind.Passenger or StopKind.Service;
            ref Leg leg = ref _legs[LegCount++];
            leg.Train = train;
            leg.Section = itinerary.Legs[index].Section;
            leg.Direction = itinerary.Legs[index].Direction;
            leg.Type = (int)leg.Direction;
            leg.Run = calls[index + 1].Arrival.GetValueOrDefault().Seconds - booked + itinerary.Legs[index].Supplement.Seconds;
            leg.Surcharge = stops ? 0
                : surcharges is StandardStartSurcharge && itinerary.Train.StartSurcharge is { } given ? given.Seconds
                : PluginCalls.Surcharge(surcharges, itinerary.Run(index, Scenario.Line), train).Seconds;
            leg.Dwell = stops && index > 0 ? booked - call.Arrival.GetValueOrDefault().Seconds : 0;
            leg.NotBefore = index == 0 ? booked + itinerary.Train.Delay.Seconds : call.Stop == StopKind.Passenger ? booked : 0;
            leg.ReadyAlone = leg.ReadyAfter(alone);
            alone = Math.Min(leg.ReadyAlone + leg.Run, Limits.Horizon);
        }

        _costs[train] = new CostCurve(DelayCost, itinerary, calls[^1].Arrival.GetValueOrDefault().Seconds, alone, itinerary.Tolerance, itinerary.UsesSingleTrack);
    }

    private void LoadIntervals(IIntervalSource? source)
    {
        ImmutableArray<Section> sections = Scenario.Line.Sections;
        Buffers.Reserve(ref _intervals, sections.Length);
        for (int section = 0; section < sections.Length; section++)
            (_intervals[section] ??= new IntervalTable()).UseOwnIntervals(sections[section], Scenario.Line.IsShared(section));
        if (source is not null)
            LoadPairwise(source);
    }

    private void LoadPairwise(IIntervalSource source)
    {
        foreach (IGrouping<int, int> legs in Enumerable.Range(0, LegCount).GroupBy(leg => _legs[leg].Section))
            PairwiseIntervals.Fill(_intervals[legs.Key], source, this, [.. legs]);
    }

    private void RequireHorizon()
    {
        long latest = Limits.LatestTime.Seconds + Limits.Delay.Seconds;
        foreach (Leg leg in _legs.AsSpan(0, LegCount))
            latest += (long)leg.Dwell + leg.Run + leg.Surcharge + _intervals[leg.Section].Longest;
        if (latest >= Limits.Horizon)
            throw new InvalidInputException("trains", "All running times and intervals add up to more than 30 years. Check that they are in minutes.");
    }
}
