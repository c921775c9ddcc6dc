namespace RailOps.Sequencing;

/// <summary>Trains that are planned together, as if no others ran.</summary>
internal sealed class TrainGroup(int[] trains, long lowerBound)
{
    public int[] Trains { get; } = trains;

    /// <summary>The cost of its best plan, if it has one yet.</summary>
    public long Cost { get; set; } = CostCurve.Unreachable;

    public long LowerBound { get; set; } = lowerBound;

    public bool HasPlan => Cost < CostCurve.Unreachable;

    public bool IsProven => LowerBound >= Cost;

    /// <summary>How many rounds of search it has had.</summary>
    public int Rounds { get; set; }
}
