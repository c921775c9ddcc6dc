namespace RailOps.Intervals;

/// <summary>How one member of staff tells another.</summary>
public enum StaffMessage
{
    /// <summary>No message is needed.</summary>
    None,

    /// <summary>Face to face.</summary>
    InPerson,

    /// <summary>By telephone or radio.</summary>
    Telephone,

    /// <summary>By a hand signal.</summary>
    HandSignal,

    /// <summary>By a button beside the track.</summary>
    Button,
}
