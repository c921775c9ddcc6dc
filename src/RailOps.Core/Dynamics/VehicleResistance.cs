namespace RailOps.Dynamics;

/// <summary>The Czech types of vehicle resistance.</summary>
public enum VehicleResistance
{
    /// <summary>Mixed freight wagons.</summary>
    S,

    /// <summary>Loaded four-axle wagons.</summary>
    T4,

    /// <summary>Loaded two-axle wagons.</summary>
    T2,

    /// <summary>Empty four-axle wagons.</summary>
    U4,

    /// <summary>Empty two-axle wagons.</summary>
    U2,

    /// <summary>Light four-axle coaches.</summary>
    M4,
}
