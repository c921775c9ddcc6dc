namespace RailOps.Intervals;

/// <summary>The random side of a simulation.</summary>
/// <param name="Delays">The entry delays.</param>
public sealed record DelayOptions(DelayDistribution Delays)
{
    /// <summary>Other delays for some categories.</summary>
    public ImmutableDictionary<string, DelayDistribution> ByCategory { get; init; } = [];

    /// <summary>The seed. With a replication's number it decides all of that replication.</summary>
    public int Seed { get; init; }

    /// <summary>The share of booked running times that is reserve. Late trains use up to three quarters of it.</summary>
    public double ReserveShare { get; init; }

    /// <summary>For separate simulation: whether each replication first draws a conflict-free timetable (režim TP).</summary>
    public bool DrawsTimetable { get; init; }

    internal string Key => ReserveShare is >= 0 and <= 1
        ? Invariant($"{Delays.Key} {Seed} {ReserveShare} {DrawsTimetable} {string.Join(';', ByCategory.Select(pair => $"{pair.Key} {pair.Value.Key}").Order(StringComparer.Ordinal))}")
        : throw new InvalidInputException("reserveShare", "Give 0 to 1.");

    internal int Draw(Category category, ReplicationRandom random) => ByCategory.GetValueOrDefault(category.Name, Delays).Draw(random);

    /// <summary>The seconds of reserve that a train so late makes up.</summary>
    internal long Recovered(Train train, long late)
    {
        int running = 0;
        for (int call = 1; call < train.Calls.Length; call++)
            running += (train.Calls[call].Arrival - train.Calls[call - 1].Departure)!.Value.Seconds;
        return Math.Clamp(late, 0, (long)Math.Round(0.75 * ReserveShare * running));
    }
}
