namespace RailOps;

/// <summary>Why a train is booked to stop at a station.</summary>
public enum StopKind
{
    /// <summary>It passes (průjezd).</summary>
    None,

    /// <summary>For passengers: it keeps its dwell and never leaves before its booked time.</summary>
    Passenger,

    /// <summary>For work on the train, such as a crew change: it keeps its dwell and may leave early.</summary>
    Service,

    /// <summary>Only to let another train by (z dopravních důvodů): a new plan drops it.</summary>
    Traffic,
}
