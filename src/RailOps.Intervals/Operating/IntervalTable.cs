namespace RailOps.Intervals;

/// <summary>One operating interval (provozní interval) for every pair of train types.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Symbol">Its symbol, such as <c>Ivo</c> or <c>Ik</c>.</param>
/// <param name="Cells">For each pair of types, the worst of the alternatives.</param>
public sealed record IntervalTable(string Id, string Symbol, ImmutableArray<IntervalCell> Cells)
{
    /// <summary>The situation in words.</summary>
    public string? Description { get; init; }

    /// <summary>The alternative with the greatest mean, if there are any.</summary>
    public string? Representative { get; init; }

    /// <summary>Whether a shunting move is involved, for which the directive has no intervals.</summary>
    public bool IsBeyondDirective { get; init; }

    /// <summary>The pairs of routes that it stands for, if it was found from the station's routes.</summary>
    public ImmutableArray<RouteConflict> Conflicts { get; init; } = [];

    /// <summary>The cell of two train types.</summary>
    /// <exception cref="KeyNotFoundException">The table has no such cell.</exception>
    public IntervalCell this[string first, string second] =>
        Cells.FirstOrDefault(cell => cell.First == first && cell.Second == second) ?? throw new KeyNotFoundException($"{Id} has no cell for {first} then {second}.");

    /// <summary>Makes a table of the cells of all alternatives.</summary>
    internal static IntervalTable Of(string id, IntervalKind kind, Movement first, Movement second, List<IntervalCell> all) =>
        new(id, SymbolOf(kind, first.Event, second.Event), [.. all.GroupBy(cell => (cell.First, cell.Second)).Select(cells => cells.MaxBy(cell => cell.Sum)!)])
        {
            Representative = all.GroupBy(cell => cell.Variant).MaxBy(cells => cells.Average(cell => cell.Sum))?.Key,
            IsBeyondDirective = first.IsShunting || second.IsShunting,
        };

    internal static string SymbolOf(IntervalKind kind, MovementEvent first, MovementEvent second) => kind switch
    {
        IntervalKind.Crossing => "Ik",
        IntervalKind.Following => "Inj",
        IntervalKind.Opposing => "Ipj",
        _ => $"I{"vop"[(int)first]}{"vop"[(int)second]}{kind switch { IntervalKind.PlatformFirst => "N1", IntervalKind.PlatformSecond => "N2", _ => "" }}",
    };
}
