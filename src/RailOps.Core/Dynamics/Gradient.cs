namespace RailOps.Dynamics;

/// <summary>A slope. Where slopes and curves overlap, their resistances add up.</summary>
/// <param name="From">One end.</param>
/// <param name="To">The other end.</param>
/// <param name="PerMille">The rise from <paramref name="From"/> towards <paramref name="To"/>.</param>
public readonly record struct Gradient(Position From, Position To, double PerMille);
