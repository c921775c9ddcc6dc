namespace RailOps.Dynamics;

/// <summary>A place at which a run's time is wanted.</summary>
/// <param name="Label">Its name.</param>
/// <param name="Position">Where it is.</param>
/// <param name="Measure">The part of the train that counts.</param>
public readonly record struct PointOfInterest(string Label, Position Position, TrainPart Measure);
