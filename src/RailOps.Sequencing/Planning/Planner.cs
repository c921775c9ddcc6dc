namespace RailOps.Sequencing;

/// <summary>Plans trains through a closure. It is thread-safe, and keeps its working memory between calls: reuse it.</summary>
public sealed class Planner
{
    private readonly PlannerOptions _options;
    private SequencingTask? _idle;

    /// <summary>Creates a planner, by default with the exact strategy and a limit of 10 seconds.</summary>
    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public Planner(PlannerOptions? options = null) => _options = (options ?? new PlannerOptions()).ValidCopy<PlannerOptions>();

    /// <summary>Finds a conflict-free plan. At a limit, or when cancelled, it returns the best one so far.</summary>
    /// <exception cref="InvalidInputException">The scenario lacks something that planning needs.</exception>
    /// <exception cref="PluginException">A plug-in failed or broke its contract.</exception>
    public Plan Plan(Scenario scenario, IProgress<SearchProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(scenario, _options.Strategy, progress, cancellationToken);

    /// <summary>Times and scores a given order, and compares it with the best one in <see cref="RailOps.Plan.Best"/>.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="order">The id of every train, once, in order of entry.</param>
    /// <param name="progress">Hears of the search for the best order.</param>
    /// <param name="cancellationToken">Ends that search early.</param>
    /// <exception cref="InvalidInputException">The order has an unknown or repeated id, or lacks one.</exception>
    /// <exception cref="PluginException">A plug-in failed or broke its contract.</exception>
    public Plan PlanOrder(
        Scenario scenario, IEnumerable<string> order, IProgress<SearchProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        Plan given = Solve(scenario, new GivenOrder(scenario, [.. order]), null, cancellationToken);
        Plan exact = Solve(scenario, SequencingStrategies.Exact, progress, cancellationToken);
        SolveStatus status = given.Score <= exact.LowerBound ? SolveStatus.Optimal : SolveStatus.Feasible;
        Plan best = given.Score < exact.Score ? given with { Status = status } : exact;
        return given with
        {
            Status = status,
            LowerBound = exact.LowerBound,
            SearchTime = given.SearchTime + exact.SearchTime,
            Best = new OrderComparison(best.Order, best.Score, best.Status, given.Score - best.Score),
        };
    }

    /// <summary>Checks any plan against its scenario under this planner's plug-ins, with code that the solvers do not use.</summary>
    /// <exception cref="PluginException">A plug-in failed or broke its contract.</exception>
    public PlanCheck Check(Scenario scenario, Plan plan)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(plan);
        return new PlanChecker(scenario, _options).Check(plan);
    }

    private Plan Solve(Scenario scenario, ISequencingStrategy strategy, IProgress<SearchProgress>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        SequencingTask task = Interlocked.Exchange(ref _idle, null) ?? new SequencingTask(_options);
        task.Budget.Start(_options, cancellation);
        task.Load(scenario, progress);
        if (strategy.GetType().Assembly == typeof(Planner).Assembly)
            strategy.Solve(task);
        else
            PluginException.Guard(strategy, task, SolveWith);
        if (task.BestCost >= CostCurve.Unreachable)
            throw new PluginException(strategy, "offered no order.");
        task.Improved?.Invoke();
        task.WriteSchedule();
        Plan plan = new()
        {
            Status = task.LowerBound == task.BestCost ? SolveStatus.Optimal : SolveStatus.Feasible,
            Strategy = strategy.Name,
            Score = task.Model.Points(task.BestCost),
            LowerBound = task.Model.Points(task.LowerBound),
            Order = Explainer.Order(task.Model, task.Schedule),
            Trains = Explainer.Trains(task.Model, task.Schedule),
            SearchTime = task.Budget.Elapsed,
        };
        Volatile.Write(ref _idle, task);
        return plan;
    }

    private static bool SolveWith(ISequencingStrategy strategy, SequencingTask task)
    {
        strategy.Solve(task);
        return true;
    }
}
