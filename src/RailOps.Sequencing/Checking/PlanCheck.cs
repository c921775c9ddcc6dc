namespace RailOps.Sequencing;

/// <summary>What the checker found in a plan.</summary>
/// <param name="Breaches">The breaches, up to 1,000.</param>
/// <param name="Score">The score of the plan's times; absent if its trains are not the scenario's.</param>
public sealed record PlanCheck(ImmutableArray<Breach> Breaches, double? Score)
{
    /// <summary>Whether the plan keeps every rule.</summary>
    public bool IsValid => Breaches.IsEmpty;

    /// <summary>The result as JSON.</summary>
    public string ToJson() => JsonOutput.Document(json =>
    {
        json.WriteBoolean("valid", IsValid);
        json.Put("score", Score is { } score ? Math.Round(score, 2) : null);
        json.PutObjects("breaches", Breaches, Breach.Write);
    });

    /// <summary>The breaches as a readable table.</summary>
    public ResultTable ToTable() =>
        new(["Rule", "Place", "Breach"], Breaches.Select(breach => ImmutableArray.Create<object?>(JsonOutput.NameOf(breach.Kind), breach.Place, breach.Message)))
        {
            Notes = [Breaches.Length switch
            {
                0 => Invariant($"The plan keeps every rule, and scores {Score:0.00}."),
                1 => "1 breach.",
                >= PlanChecker.MostBreaches => Invariant($"Stopped after {Breaches.Length} breaches."),
                _ => Invariant($"{Breaches.Length} breaches."),
            }],
        };
}
