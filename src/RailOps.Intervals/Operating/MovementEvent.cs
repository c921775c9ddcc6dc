namespace RailOps.Intervals;

/// <summary>The timetable instant that an interval counts from or to (referenční čas).</summary>
public enum MovementEvent
{
    /// <summary>The train comes to a stand (V).</summary>
    Arrival,

    /// <summary>It starts (O).</summary>
    Departure,

    /// <summary>Its head passes the exit signal (P).</summary>
    Passing,
}
