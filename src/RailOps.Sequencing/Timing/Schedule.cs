namespace RailOps.Sequencing;

/// <summary>Times for all legs of a <see cref="LineModel"/>.</summary>
internal sealed class Schedule
{
    private int[] _departures = [];
    private int[] _arrivals = [];
    private int[] _sequence = [];

    public int[] Departures => _departures;

    public int[] Arrivals => _arrivals;

    /// <summary>All legs, section by section, each in order of entry.</summary>
    public int[] Sequence => _sequence;

    public void Reserve(int legs)
    {
        Buffers.Reserve(ref _departures, legs);
        Buffers.Reserve(ref _arrivals, legs);
        Buffers.Reserve(ref _sequence, legs);
    }
}
