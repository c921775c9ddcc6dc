namespace RailOps;

/// <summary>A dispatcher's order that a train does not leave a station before a time.</summary>
/// <param name="Station">The station.</param>
/// <param name="Until">The earliest departure.</param>
public readonly record struct Hold(string Station, Instant Until);
