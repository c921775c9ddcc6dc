namespace RailOps.Dynamics;

/// <summary>A train's state at one moment of a run.</summary>
/// <param name="Head">Where its head is.</param>
/// <param name="Speed">Its speed.</param>
/// <param name="Time">The time since the run's start.</param>
/// <param name="EnergyKwh">The traction work at the wheel so far.</param>
public readonly record struct ProfilePoint(Position Head, Speed Speed, TimeSpan Time, double EnergyKwh);
