namespace RailOps.Asvc;

/// <summary>What detects a train at an initiation point.</summary>
public enum InitiationKind
{
    /// <summary>The start of a block of automatic block, or the area's border.</summary>
    BlockStart,

    /// <summary>The signal of a block post.</summary>
    BlockPost,

    /// <summary>A level crossing or points on the line.</summary>
    Detector,

    /// <summary>A signal of an earlier station.</summary>
    StationSignal,
}
