namespace RailOps.Intervals;

/// <summary>The result of a separate simulation.</summary>
/// <param name="Replications">How many it rests on.</param>
/// <param name="Facilities">Each line track or throat.</param>
/// <param name="Increments">For a line, the waiting on all its tracks less the reserves that are used.</param>
/// <param name="Notes">What to know beside the figures.</param>
public sealed record WaitingReport(int Replications, ImmutableArray<FacilityWaiting> Facilities, ImmutableArray<DelayIncrement> Increments, ImmutableArray<string> Notes)
{
    private static readonly Columns<FacilityWaiting> Columns = new(
        ("name", "Facility", row => row.Name), ("movements", "Trains", row => row.Movements), ("waiting", "Wait min", row => row.Minutes?.Mean), ("margin", "± (95 %)", row => row.Minutes?.Margin),
        ("probability", "Share that waits", row => row.Probability?.Mean), ("probabilityMargin", null, row => row.Probability?.Margin), ("optimalWaiting", "Optimal min", row => row.Limits?.Optimal),
        ("grade", "Grade", row => row.Grade), ("optimalThroughput", "Optimal n", row => row.Throughput?.Optimal), ("criticalThroughput", "Critical n", row => row.Throughput?.Critical));

    /// <summary>The steps are the directive's, but it prescribes its own program for them.</summary>
    public MethodBasis Basis { get; } = MethodBasis.StandIn;

    /// <summary>A row for each facility.</summary>
    public ResultTable ToTable() => Columns.Table(Facilities, [.. Increments.Select(increment => increment.Note), .. Notes]);

    /// <summary>The result as JSON.</summary>
    public string ToJson() => JsonOutput.Document(json =>
    {
        json.Put("basis", JsonOutput.NameOf(Basis));
        json.Put("replications", Replications);
        Columns.Write(json, "facilities", Facilities);
        DelayIncrement.Columns.Write(json, "increments", Increments);
        json.PutTexts("notes", Notes);
    });
}
