namespace RailOps.Formats;

/// <summary>A point of a train's way in a source file. Its station is -1 off the line; times are seconds from its calendar day.</summary>
internal readonly record struct SourcePoint(string Place, int Station, int? Arrival, int? Departure, StopKind Stop, string Train, string Category)
{
    public string? File { get; init; }

    public bool HasTime => (Arrival ?? Departure) is not null;

    public InvalidInputException Wrong(string message) => new([new InputProblem(Place, message) { File = File }]);
}
