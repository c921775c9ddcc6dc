namespace RailOps;

/// <summary>Which track of a section is closed.</summary>
public enum ClosedTrack
{
    /// <summary>Every track: a total blockade.</summary>
    Both,

    /// <summary>The track of forward trains, which then share the other one.</summary>
    Forward,

    /// <summary>The track of backward trains, which then share the other one.</summary>
    Backward,
}
