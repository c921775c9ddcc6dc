namespace RailOps.Sequencing;

/// <summary>What one start of a closure does to the day.</summary>
/// <param name="Closure">The closure at that start.</param>
/// <param name="Status">Whether the day's plan is proven best.</param>
/// <param name="Score">Its score.</param>
/// <param name="AddedDelay">The trains' delays together, less those of the day without the closure.</param>
/// <param name="TrainsDelayed">How many trains are later than on that day.</param>
public sealed record WorksStart(Closure Closure, SolveStatus Status, double Score, Duration AddedDelay, int TrainsDelayed);
