namespace RailOps.Formats;

/// <summary>What to import.</summary>
public sealed record ImportOptions
{
    /// <summary>The date on which trains enter the line. CZPTT and GTFS need it; without it railML gives all its trains.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>Categories for the source's own names: a GTFS route's id or name, a railML category, a CZPTT traffic type or a table's text.</summary>
    public ImmutableDictionary<string, string> Categories { get; init; } = [];
}
