namespace RailOps;

/// <summary>A train's times at one station, whether it stops or passes.</summary>
/// <param name="Station">The station's name.</param>
/// <param name="Arrival">Absent at the train's first call.</param>
/// <param name="Departure">Absent at the train's last call.</param>
/// <param name="Stop">The kind of booked stop.</param>
public readonly record struct Call(string Station, Instant? Arrival, Instant? Departure, StopKind Stop = StopKind.None)
{
    /// <summary>In a plan, its track at a station that lists its tracks.</summary>
    public string? Track { get; init; }
}
