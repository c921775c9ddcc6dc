namespace RailOps.Asvc;

/// <summary>When a route is due. With neither time it is not.</summary>
/// <param name="Alone">From when it is requested by itself.</param>
/// <param name="WithExit">From when an entry is requested, provided that the exit can be requested with it.</param>
public readonly record struct RouteTrigger(Instant? Alone, Instant? WithExit = null);
