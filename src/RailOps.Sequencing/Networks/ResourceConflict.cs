namespace RailOps.Sequencing;

/// <summary>Two needs for one resource that overlap.</summary>
/// <param name="Resource">The resource.</param>
/// <param name="First">The start of the earlier need; absent for a closure.</param>
/// <param name="Second">The start of the later need; absent for a closure.</param>
/// <param name="Time">When the overlap begins.</param>
public sealed record ResourceConflict(string Resource, DispatchEvent? First, DispatchEvent? Second, long Time);
