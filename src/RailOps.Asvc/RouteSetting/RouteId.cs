namespace RailOps.Asvc;

/// <summary>Names one route of one train.</summary>
/// <param name="Train">The train's id.</param>
/// <param name="Station">The station's name.</param>
/// <param name="Kind">Entry or exit.</param>
public readonly record struct RouteId(string Train, string Station, RouteKind Kind);
