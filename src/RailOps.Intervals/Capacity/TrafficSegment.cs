namespace RailOps.Intervals;

/// <summary>The kinds of traffic that SM124 tells apart.</summary>
public enum TrafficSegment
{
    /// <summary>Passenger trains from rank 13, which is R140.</summary>
    LongDistance,

    /// <summary>Other passenger trains.</summary>
    Regional,

    /// <summary>All other trains.</summary>
    Freight,
}
