namespace RailOps;

/// <summary>A solver's report that it has a better result or a better bound.</summary>
/// <param name="Elapsed">The time since the call began.</param>
/// <param name="Score">The score of the best result so far.</param>
/// <param name="LowerBound">No result scores less than this.</param>
public readonly record struct SearchProgress(TimeSpan Elapsed, double Score, double LowerBound);
