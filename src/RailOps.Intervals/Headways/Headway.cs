namespace RailOps.Intervals;

/// <summary>The least time between two departures onto one line track (následné mezidobí).</summary>
/// <param name="Direction">The way that both trains run.</param>
/// <param name="FirstPattern">Where the first train stops.</param>
/// <param name="SecondPattern">Where the second train stops.</param>
/// <param name="CriticalBlock">The signal of the block with the greatest need.</param>
/// <param name="Interval">The two types, and that block's need between the instants at the rear station.</param>
public sealed record Headway(Direction Direction, StoppingPattern FirstPattern, StoppingPattern SecondPattern, string CriticalBlock, IntervalCell Interval)
{
    /// <summary>What the pair needs in the closure model, in minutes before rounding.</summary>
    internal (decimal Following, decimal Arrival) ClosureNeeds { get; init; }
}
