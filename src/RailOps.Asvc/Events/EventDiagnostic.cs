namespace RailOps.Asvc;

/// <summary>A remark on an event that came wrongly or not at all.</summary>
/// <param name="Kind">What was wrong.</param>
/// <param name="Train">The train that it names.</param>
/// <param name="Message">The remark in words.</param>
public sealed record EventDiagnostic(DiagnosticKind Kind, string Train, string Message);
