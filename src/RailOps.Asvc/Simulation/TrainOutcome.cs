namespace RailOps.Asvc;

/// <summary>How one train fared in a simulation.</summary>
/// <param name="Id">The train.</param>
/// <param name="Category">Its category.</param>
/// <param name="DelaySeconds">How late it left the area; 0 if it was early.</param>
/// <param name="EnergyKwh">Its traction work, with what it would still take to regain its usual speed at the border.</param>
/// <param name="SignalStops">How often it stood where it has no booked stop.</param>
/// <param name="RoutesLate">Its routes that did not show in time only because they were requested too late.</param>
/// <param name="RoutesHeld">Its routes that did not show in time because of another train.</param>
/// <param name="Cost">Its passengers' lateness and its energy, in money.</param>
public sealed record TrainOutcome(string Id, Category Category, double DelaySeconds, double EnergyKwh, int SignalStops, int RoutesLate, int RoutesHeld, double Cost);
