using RailOps.Intervals;

namespace RailOps.Sequencing;

/// <summary>The delay that a train should expect at its last call. Being early counts as 0.</summary>
/// <param name="Id">The train.</param>
/// <param name="Category">Its category.</param>
/// <param name="Minutes">The mean.</param>
/// <param name="Percentile90">What nine days in ten do not exceed, rounded up to 10 s, or beyond an hour to a minute.</param>
/// <param name="Percentile90Interval">Its 95 % confidence interval by order statistics. With under some 40 replications the upper end is not known.</param>
public sealed record ExpectedDelay(string Id, string Category, Estimate Minutes, Duration Percentile90, (Duration Low, Duration? High) Percentile90Interval);
