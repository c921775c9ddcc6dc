namespace RailOps.Sequencing;

/// <summary>Times the trains again in the order that the dispatcher already sees.</summary>
internal sealed class ShownOrder(Plan previous) : ISequencingStrategy
{
    public string Name => "shown";

    /// <summary>The plan in the previous order, or null if the news has made that order impossible.</summary>
    public static Plan? TryPlan(Plan previous, Func<ISequencingStrategy, Plan> solve)
    {
        try
        {
            return solve(new ShownOrder(previous));
        }
        catch (NoPlanException)
        {
            return null;
        }
    }

    public void Solve(SequencingTask task)
    {
        LineProblem line = task.Line!;
        line.StartsLate = true;
        line.Pins = line.Pins.With(PinnedOrders.PairsOf(line.Model, [new Pin(previous.Order)]));
        line.Pins.RequireNoCycle();
        if (task.LineSearch().Offer(Dive.Policy.Cheapest, line.Commitments!.GuideFor(line)) is null)
            throw new NoPlanException("The shown order has no plan.", [], null, isProven: false);
    }
}
