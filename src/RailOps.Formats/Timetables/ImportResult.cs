namespace RailOps.Formats;

/// <summary>What an import gave.</summary>
/// <param name="Scenario">The line, with the imported trains in place of its own.</param>
/// <param name="LeftOut">The day's trains that touch the line but are not in it, and why.</param>
/// <param name="Notes">What was interpolated, assumed or not found.</param>
public sealed record ImportResult(Scenario Scenario, ImmutableArray<(string Train, string Reason)> LeftOut, ImmutableArray<string> Notes)
{
    /// <summary>The account of the import, a sentence or two each.</summary>
    public ImmutableArray<string> Report =>
        [Invariant($"Read {Scenario.Trains.Length} trains, and left out {LeftOut.Length}."), .. LeftOut.Select(train => $"Left out {train.Train}: {train.Reason}"), .. Notes];

    /// <summary>A row for each train, and the report.</summary>
    public ResultTable ToTable() => new(
        ["Train", "Category", "From", "Departs", "To", "Arrives"],
        Scenario.Trains.Select(train => ImmutableArray.Create<object?>(train.Id, train.Category, train.Calls[0].Station, train.Calls[0].Departure, train.Calls[^1].Station, train.Calls[^1].Arrival)))
    {
        Notes = Report,
    };
}
