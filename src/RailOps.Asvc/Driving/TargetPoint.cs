namespace RailOps.Asvc;

/// <summary>Where and when a delayed train is to be, so that it meets no restrictive signal (cílový bod).</summary>
/// <param name="Position">Where it is.</param>
/// <param name="Time">The time, before which it must not pass.</param>
/// <param name="Speed">The speed there. <see cref="Speed.Unlimited"/> is the highest possible.</param>
public readonly record struct TargetPoint(Position Position, Instant Time, Speed Speed);
