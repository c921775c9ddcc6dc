namespace RailOps.Intervals;

/// <summary>Which way a route joins a line and a track.</summary>
public enum RouteKind
{
    /// <summary>From the line onto the track.</summary>
    Entry,

    /// <summary>From the track onto the line.</summary>
    Exit,
}
