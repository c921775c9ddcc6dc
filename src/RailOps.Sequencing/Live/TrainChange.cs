namespace RailOps.Sequencing;

/// <summary>A train whose times differ from the previous plan's.</summary>
/// <param name="Train">Its id.</param>
/// <param name="DelayBefore">Its delay in the previous plan; absent if it is new.</param>
/// <param name="Delay">Its delay now; absent if it is gone or left out.</param>
/// <param name="DriverMustBeTold">Whether its delay has grown, since its driver last heard, by more than 5 minutes (passenger) or 60 (others).</param>
public sealed record TrainChange(string Train, Duration? DelayBefore, Duration? Delay, bool DriverMustBeTold);
