namespace RailOps.Intervals;

/// <summary>The interval between two train types, in minutes: I = j1 + r + p + j2 + d (Novák 2024, equation 5).</summary>
/// <param name="First">The first train's type.</param>
/// <param name="Second">The second train's type.</param>
/// <param name="J1">From the first train's instant until it clears the conflict place; negative if that comes first.</param>
/// <param name="R">Releasing its route.</param>
/// <param name="P">Preparing the second route.</param>
/// <param name="J2">From where the second train starts to occupy until its instant.</param>
/// <param name="D">Sighting or dispatch.</param>
public sealed record IntervalCell(string First, string Second, decimal J1, decimal R, decimal P, decimal J2, decimal D)
{
    /// <summary>The actions that make up r, p and d.</summary>
    public ImmutableArray<TechnologyStep> Steps { get; init; } = [];

    /// <summary>The alternative that it was computed for, such as the two tracks.</summary>
    public string? Variant { get; init; }

    /// <summary>The sum of the parts.</summary>
    public decimal Sum => J1 + R + P + J2 + D;

    /// <summary>The sum rounded up to a half minute, unless it exceeds one by 0.05 at most.</summary>
    public decimal Minutes => Rounding.Interval(Sum);
}
