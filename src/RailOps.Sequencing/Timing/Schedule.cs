namespace RailOps.Sequencing;

/// <summary>Times for all legs of a <see cref="LineModel"/>.</summary>
internal sealed class Schedule
{
    private int[] _departures = [];
    private int[] _arrivals = [];
    private int[] _sequence = [];
    private int[] _positions = [];

    public int[] Departures => _departures;

    public int[] Arrivals => _arrivals;

    /// <summary>All legs, section by section, each in order of entry.</summary>
    public int[] Sequence => _sequence;

    /// <summary>By leg, its place in <see cref="Sequence"/>.</summary>
    public int[] Positions => _positions;

    /// <summary>By the leg that arrives, its track at a station that lists them; null if no station does.</summary>
    public string?[]? Tracks { get; set; }

    public void Reserve(int legs)
    {
        Buffers.Reserve(ref _departures, legs);
        Buffers.Reserve(ref _arrivals, legs);
        Buffers.Reserve(ref _sequence, legs);
        Buffers.Reserve(ref _positions, legs);
        Tracks = null;
    }
}
