namespace RailOps.Asvc;

/// <summary>A message to a train. Signals always come before it.</summary>
/// <param name="Train">The train's id.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Text">The message in words.</param>
/// <param name="Run">For advice, the run that it stands for.</param>
public sealed record CrewMessage(string Train, CrewMessageKind Kind, string Text, GuidedRun? Run = null);
