namespace RailOps.Intervals;

/// <summary>The parts of an interval that technology times make up.</summary>
public enum IntervalPart
{
    /// <summary>r: releasing the first train's route (rušení vlakové cesty).</summary>
    Release,

    /// <summary>p: preparing the second train's route (příprava vlakové cesty).</summary>
    Preparation,

    /// <summary>d: sighting or dispatch (dohlednost, výprava).</summary>
    Reaction,
}
