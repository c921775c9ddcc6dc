namespace RailOps;

/// <summary>Where a passenger train's delay is measured for the score. Other trains count at their last call.</summary>
public enum ScoreAt
{
    /// <summary>At its last call, as in the published method.</summary>
    LastCall,

    /// <summary>Wherever it is greatest on arrival: at a passenger stop, or at its last call.</summary>
    WorstStop,
}
