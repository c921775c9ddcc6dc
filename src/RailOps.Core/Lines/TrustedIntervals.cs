namespace RailOps;

/// <summary>
/// The intervals of a section for which the timetable is believed. Two trains that are booked closer together than such
/// an interval need only their booked gap, because the timetable was built with the true intervals.
/// </summary>
[Flags]
public enum TrustedIntervals
{
    /// <summary>The stated intervals apply to every pair of trains.</summary>
    None = 0,

    /// <summary>The following interval (PINJ).</summary>
    Following = 1,

    /// <summary>The arrival interval (PIPV).</summary>
    Arrival = 2,

    /// <summary>The crossing interval (PIK).</summary>
    Crossing = 4,
}
