namespace RailOps.Asvc;

/// <summary>A route as the dispatcher sees it.</summary>
/// <param name="Route">The route and its track.</param>
/// <param name="State">Where it stands.</param>
/// <param name="Reason">Why it waits, warns or failed; else null.</param>
public sealed record RouteStatus(PlannedRoute Route, RouteState State, string? Reason);
