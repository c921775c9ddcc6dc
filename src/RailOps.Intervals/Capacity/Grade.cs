namespace RailOps.Intervals;

/// <summary>The quality that an indicator of capacity promises (úroveň kvality, SM124).</summary>
public enum Grade
{
    /// <summary>Up to the optimal value.</summary>
    Optimal,

    /// <summary>Up to the critical value.</summary>
    Risky,

    /// <summary>Beyond it.</summary>
    Insufficient,
}
