namespace RailOps.Intervals;

/// <summary>How a set of points lies.</summary>
public enum PointsPosition
{
    /// <summary>In its normal position (plus).</summary>
    Normal,

    /// <summary>Reversed (minus).</summary>
    Reverse,
}
