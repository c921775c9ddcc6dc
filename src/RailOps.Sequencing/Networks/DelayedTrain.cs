namespace RailOps.Sequencing;

/// <summary>A train that costs more than it would alone.</summary>
/// <param name="Train">Its index.</param>
/// <param name="Cost">What it costs.</param>
/// <param name="CostAlone">What it would cost with no other train.</param>
/// <param name="Waits">The conflicts that were decided against it, the longest wait first. A wait of 0 is one that it avoids by a worse route.</param>
public sealed record DelayedTrain(int Train, long Cost, long CostAlone, ImmutableArray<ResourceWait> Waits);
