namespace RailOps.Intervals;

/// <summary>How full one line track is.</summary>
/// <param name="From">The station at one end.</param>
/// <param name="To">The station at the other.</param>
/// <param name="Direction">Its direction; null if both share it.</param>
/// <param name="Trains">N, the trains that enter it in the period.</param>
/// <param name="OccupiedMinutes">B (celková doba obsazení).</param>
/// <param name="Occupancy">S (stupeň obsazení).</param>
/// <param name="Limits">The limits of S; null where none are published or given.</param>
public sealed record SectionCapacity(string From, string To, Direction? Direction, double Trains, double OccupiedMinutes, double Occupancy, GradeLimits? Limits)
{
    /// <summary>b, the mean occupation; null without trains.</summary>
    public double? MeanMinutes => Trains > 0 ? OccupiedMinutes / Trains : null;

    /// <summary>The grade of its occupancy.</summary>
    public Grade? Grade => Limits?.GradeOf(Occupancy);

    /// <summary>n at the optimal limit (propustnost).</summary>
    public double? OptimalThroughput => Occupancy > 0 ? Limits?.Optimal * Trains / Occupancy : null;

    /// <summary>n at the critical limit.</summary>
    public double? CriticalThroughput => Occupancy > 0 ? Limits?.Critical * Trains / Occupancy : null;

    /// <summary>K, the use of the optimal throughput (využití propustnosti).</summary>
    public double? Utilisation => Trains / OptimalThroughput;

    internal string Name => $"{From}–{To}{(Direction is { } way ? ", " + JsonOutput.NameOf(way) : "")}";
}
