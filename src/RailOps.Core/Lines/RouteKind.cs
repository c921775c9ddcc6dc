namespace RailOps;

/// <summary>Which way a route joins a line and a station track.</summary>
public enum RouteKind
{
    /// <summary>From the entry signal to a track (vjezdová cesta).</summary>
    Entry,

    /// <summary>From a track to the line (odjezdová cesta).</summary>
    Exit,
}
