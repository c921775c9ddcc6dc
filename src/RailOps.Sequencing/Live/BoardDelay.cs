namespace RailOps.Sequencing;

/// <summary>A delay for a station's boards: from 5 minutes, rounded down to a multiple of 5.</summary>
/// <param name="Train">The passenger train.</param>
/// <param name="Station">A station where it is still to stop for passengers, or its last.</param>
/// <param name="Delay">What the board shows.</param>
public sealed record BoardDelay(string Train, string Station, Duration Delay);
