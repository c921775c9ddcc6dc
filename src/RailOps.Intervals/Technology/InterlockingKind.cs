namespace RailOps.Intervals;

/// <summary>The kind of a station's interlocking (staniční zabezpečovací zařízení).</summary>
public enum InterlockingKind
{
    /// <summary>Worked on a screen; routes release themselves.</summary>
    Electronic,

    /// <summary>Route selection by buttons; routes release themselves.</summary>
    Relay,

    /// <summary>Points and signals worked from a lever frame.</summary>
    Mechanical,

    /// <summary>Points thrown on the spot and locked by keys.</summary>
    Manual,
}
