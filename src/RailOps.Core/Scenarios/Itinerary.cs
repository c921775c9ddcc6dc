namespace RailOps;

/// <summary>A train's way along the line, with its category, sections, supplements and tolerance looked up.</summary>
internal sealed class Itinerary
{
    public Itinerary(Train train, Category category, Line line, IReadOnlyDictionary<string, int> stations)
    {
        Train = train;
        Category = category;
        Legs = new Leg[train.Calls.Length - 1];
        for (int call = 0; call < Legs.Length; call++)
        {
            int from = stations[train.Calls[call].Station];
            int to = stations[train.Calls[call + 1].Station];
            Direction direction = from < to ? Direction.Forward : Direction.Backward;
            Duration supplement = line.Sections[Math.Min(from, to)].RulesFor(direction).Supplement.GetValueOrDefault(train.Category);
            Legs[call] = new Leg(Math.Min(from, to), direction, supplement);
        }

        ScoredLeg = Math.Max(0, Array.FindIndex(Legs, leg => line.IsShared(leg.Section)));
        UsesSingleTrack = line.IsShared(Legs[ScoredLeg].Section);
        Tolerance = ToleranceOn(ScoredLeg, line);
    }

    public Train Train { get; }

    public Category Category { get; }

    public Leg[] Legs { get; }

    /// <summary>The leg whose tolerances score the train: its first on a single track, else its first.</summary>
    public int ScoredLeg { get; }

    public bool UsesSingleTrack { get; }

    public bool Runs => Train.HasConsent || Category.IsPassenger;

    public Duration? Tolerance { get; }

    public Duration? ToleranceOn(int leg, Line line) =>
        line.Sections[Legs[leg].Section].RulesFor(Legs[leg].Direction).Tolerance.TryGetValue(Train.Category, out Duration value) ? value : null;

    /// <summary>Its first leg in a section, or -1.</summary>
    public int LegIn(int section) => Array.FindIndex(Legs, leg => leg.Section == section);

    public SectionRun Run(int leg, Line line) => new(Train, Category, line.Sections[Legs[leg].Section], Legs[leg].Direction, leg);

    /// <summary>A run from one call to the next.</summary>
    public readonly record struct Leg(int Section, Direction Direction, Duration Supplement)
    {
        public int From => Section + (int)Direction;

        public int To => Section + 1 - (int)Direction;
    }
}
