namespace RailOps.Asvc;

/// <summary>Where a train is thought to be.</summary>
/// <param name="Head">Its head, which is never beyond the next place that would have reported it.</param>
/// <param name="Speed">Its speed.</param>
/// <param name="Length">Its length as measured when it passed a station without stopping; null until it has.</param>
public readonly record struct TrainEstimate(Position Head, Speed Speed, Distance? Length);
