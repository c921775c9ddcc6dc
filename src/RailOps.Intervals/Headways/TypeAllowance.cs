namespace RailOps.Intervals;

/// <summary>The running time that a train type loses on a line.</summary>
/// <param name="Direction">The way that it runs.</param>
/// <param name="Type">The type's id.</param>
/// <param name="StartSurcharge">The run from a stand on a loop less the run passing through, rounded up to a half minute.</param>
/// <param name="Supplement">The run with the slow orders less the run without, for the stopping pattern that loses most.</param>
public sealed record TypeAllowance(Direction Direction, string Type, Duration StartSurcharge, Duration Supplement);
