namespace RailOps.Asvc;

/// <summary>The two basic train routes of a station.</summary>
public enum RouteKind
{
    /// <summary>From the entry signal to a track (vjezdová cesta).</summary>
    Entry,

    /// <summary>From a track to the line (odjezdová cesta).</summary>
    Exit,
}
