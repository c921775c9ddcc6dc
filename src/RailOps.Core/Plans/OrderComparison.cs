namespace RailOps;

/// <summary>The best order that the exact search found, beside a given one.</summary>
/// <param name="Order">The best order.</param>
/// <param name="Score">Its score.</param>
/// <param name="Status">Whether it is proven best.</param>
/// <param name="Excess">How many points more the given order costs.</param>
public sealed record OrderComparison(ImmutableArray<string> Order, double Score, SolveStatus Status, double Excess);
