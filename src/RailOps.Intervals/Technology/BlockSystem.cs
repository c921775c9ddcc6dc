namespace RailOps.Intervals;

/// <summary>How trains are kept apart on the line (traťové zabezpečovací zařízení).</summary>
public enum BlockSystem
{
    /// <summary>Automatic block or automatic block posts.</summary>
    Automatic,

    /// <summary>Semi-automatic relay block (RPB).</summary>
    RelaySemiAutomatic,

    /// <summary>Semi-automatic block with block locks (HPB).</summary>
    LockAndBlock,

    /// <summary>Offer, acceptance and report by telephone.</summary>
    Telephone,
}
