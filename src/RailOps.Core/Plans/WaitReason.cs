namespace RailOps;

/// <summary>The rule that a train waits for.</summary>
public enum WaitReason
{
    /// <summary>The crossing interval (PIK) after an opposing train's arrival.</summary>
    Crossing,

    /// <summary>The following interval (PINJ) behind the train ahead.</summary>
    Following,

    /// <summary>The arrival interval (PIPV) behind the train ahead. The train runs slower to keep it.</summary>
    Arrival,
}
