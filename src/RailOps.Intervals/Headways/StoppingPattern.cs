namespace RailOps.Intervals;

/// <summary>Whether a train passes (P) or stops (Z) at the rear and the front station.</summary>
public enum StoppingPattern
{
    /// <summary>It passes both.</summary>
    PP,

    /// <summary>It passes the rear station and stops at the front one.</summary>
    PZ,

    /// <summary>It starts from the rear station and passes the front one.</summary>
    ZP,

    /// <summary>It stops at both.</summary>
    ZZ,
}
