namespace RailOps.Intervals;

/// <summary>The kinds of operating interval (SŽDC 104, as Novák 2024 describes it).</summary>
public enum IntervalKind
{
    /// <summary>Two routes share part of a throat or a track: Ivv to Ipp.</summary>
    Station,

    /// <summary>The routes meet only where one would continue past its signal.</summary>
    Overlap,

    /// <summary>The second train leaves onto the line track that the first came from: Ik.</summary>
    Crossing,

    /// <summary>The second train follows the first into a block section: Inj.</summary>
    Following,

    /// <summary>The second train enters a block section against the way that the first took: Ipj.</summary>
    Opposing,

    /// <summary>Passengers of the first train cross the second one's track: N1.</summary>
    PlatformFirst,

    /// <summary>Passengers of the second train cross the first one's track: N2.</summary>
    PlatformSecond,

    /// <summary>One dispatcher starts both trains by hand signal.</summary>
    HandSignal,

    /// <summary>A slow train's entry threatens the flank of a route for more than 120 km/h.</summary>
    Flank,
}
