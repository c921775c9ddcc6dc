namespace RailOps.Dynamics;

/// <summary>A point on a train.</summary>
public enum TrainPart
{
    /// <summary>Its head.</summary>
    Front,

    /// <summary>Half-way along it.</summary>
    Middle,

    /// <summary>Its tail.</summary>
    Rear,
}
