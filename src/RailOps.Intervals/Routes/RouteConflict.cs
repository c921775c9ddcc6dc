namespace RailOps.Intervals;

/// <summary>Two movements that exclude each other.</summary>
/// <param name="First">The first one's route or, if it passes, its two routes.</param>
/// <param name="Second">The second one's.</param>
/// <param name="Kind">The kind of interval between them.</param>
/// <param name="Place">The sections and track that both need (místo ohrožení).</param>
/// <param name="Clears">The point that the first train's tail must pass; absent if the conflict ends as that train stops.</param>
/// <param name="Points">The points to move between them.</param>
public sealed record RouteConflict(string First, string Second, IntervalKind Kind, ImmutableArray<string> Place, Position? Clears, ImmutableArray<string> Points);
