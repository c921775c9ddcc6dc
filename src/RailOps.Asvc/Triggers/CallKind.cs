namespace RailOps.Asvc;

/// <summary>How a train uses a station.</summary>
public enum CallKind
{
    /// <summary>It does not stop at all.</summary>
    Pass,

    /// <summary>It is booked to pass, but the plan has it wait for another train.</summary>
    TrafficStop,

    /// <summary>It stops for up to a minute.</summary>
    ShortStop,

    /// <summary>It stops for longer.</summary>
    Stop,
}
