namespace RailOps.Asvc;

/// <summary>Where a route stands.</summary>
public enum RouteState
{
    /// <summary>Not due yet.</summary>
    Planned,

    /// <summary>Green: due, but a condition fails.</summary>
    Waiting,

    /// <summary>Yellow: it has waited for a minute, or the interlocking has not answered for one.</summary>
    Warning,

    /// <summary>Red: a fault prevents it, and it is left to the dispatcher.</summary>
    Failed,

    /// <summary>Sent to the interlocking.</summary>
    Requested,

    /// <summary>Its signal shows.</summary>
    Set,

    /// <summary>The train has passed its signal.</summary>
    Passed,
}
