namespace RailOps.Intervals;

/// <summary>Two trains that do not keep their interval.</summary>
/// <param name="First">The train that goes first.</param>
/// <param name="Second">The train that is too early.</param>
/// <param name="Time">The second train's instant.</param>
/// <param name="Place">The track or sections that both need.</param>
/// <param name="Symbol">The interval's symbol.</param>
/// <param name="Needed">The interval.</param>
/// <param name="Shift">How much later the second train must be to clear this conflict.</param>
public sealed record OccupationConflict(string First, string Second, Instant Time, string Place, string Symbol, Duration Needed, Duration Shift);
