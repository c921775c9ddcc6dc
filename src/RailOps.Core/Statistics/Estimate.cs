namespace RailOps;

/// <summary>A simulated figure.</summary>
/// <param name="Mean">Its mean over the replications.</param>
/// <param name="Margin">Half the width of its 95 % confidence interval; null with one replication.</param>
public readonly record struct Estimate(double Mean, double? Margin);
