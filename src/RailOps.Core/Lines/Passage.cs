namespace RailOps;

/// <summary>When a train enters and leaves a section, in seconds.</summary>
internal readonly record struct Passage(int Departure, int Arrival);
