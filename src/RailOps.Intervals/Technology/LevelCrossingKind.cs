namespace RailOps.Intervals;

/// <summary>How a level crossing bears on setting a route.</summary>
public enum LevelCrossingKind
{
    /// <summary>There is none in the way.</summary>
    None,

    /// <summary>Lights; the signal and the train are in its approach section, so the signal clears late.</summary>
    SignalDelay,

    /// <summary>Mechanical barriers that stay closed between the trains.</summary>
    BarriersStayClosed,

    /// <summary>Mechanical barriers that open between the trains.</summary>
    BarriersReopen,

    /// <summary>Lights that staff start before they set the route.</summary>
    ClosedByHand,

    /// <summary>Lights; the second train's occupation is counted from the start of the approach section.</summary>
    ApproachStartsOccupation,

    /// <summary>Lights that automatic route setting starts in good time (PUP).</summary>
    ClosedInAdvance,
}
