namespace RailOps.Intervals;

/// <summary>One action between two trains.</summary>
/// <param name="Part">The part of the interval that it belongs to.</param>
/// <param name="Name">What is done.</param>
/// <param name="Minutes">How long it takes.</param>
public readonly record struct TechnologyStep(IntervalPart Part, string Name, decimal Minutes);
