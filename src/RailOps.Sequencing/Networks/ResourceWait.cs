namespace RailOps.Sequencing;

/// <summary>A wait for a resource that another train was given first.</summary>
/// <param name="Operation">The operation that has to wait.</param>
/// <param name="Time">When it could have started.</param>
/// <param name="Duration">How long it waits.</param>
/// <param name="Resource">The resource.</param>
/// <param name="Train">The train that has it; absent for a closure.</param>
public sealed record ResourceWait(int Operation, long Time, long Duration, string Resource, int? Train);
