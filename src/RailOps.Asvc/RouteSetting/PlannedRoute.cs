namespace RailOps.Asvc;

/// <summary>A route and its station track, in a plan or in a request.</summary>
/// <param name="Id">The route.</param>
/// <param name="Track">The track's name. In a plan, the entry's track also holds for the exit.</param>
public sealed record PlannedRoute(RouteId Id, string Track)
{
    /// <summary>Whether the train is to wait in the station for another, although it is booked to pass.</summary>
    public bool IsTrafficStop { get; init; }
}
