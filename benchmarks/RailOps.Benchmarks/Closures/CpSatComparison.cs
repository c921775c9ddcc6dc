using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using RailOps.Sequencing;
using Job = BenchmarkDotNet.Jobs.Job;

namespace RailOps.Benchmarks;

/// <summary>The exact strategy against CP-SAT on a folder of samples, with the ratios in one table.</summary>
public class CpSatComparison
{
    private const double PeerSeconds = 60;
    private static readonly Dictionary<string, (bool IsProven, double Score)> PeerResults = [];
    private static readonly Dictionary<string, Plan> Plans = [];
    private static string _folder = "";
    private readonly Planner _planner = new();
    private Scenario _scenario = null!;

    public static IEnumerable<string> Cases { get; private set; } = [];

    [ParamsSource(nameof(Cases))]
    public string Case { get; set; } = "";

    public static void Run(string folder, string[] cases)
    {
        _folder = folder;
        IEnumerable<string> names = cases.Length > 0 ? cases : Directory.GetFiles(Harness.Samples(folder), "*.json").Select(path => Path.GetFileNameWithoutExtension(path));
        Dictionary<string, int> sizes = names.Order().ToDictionary(name => name, name => Harness.Load(folder, name).Trains.Length);
        string[] all = [.. sizes.Keys.OrderBy(name => sizes[name])];

        // CP-SAT takes up to a minute on the large cases, so it runs those once, warmed up by the small ones.
        Job once = Harness.Job.WithStrategy(RunStrategy.Monitoring).WithWarmupCount(0).WithIterationCount(1);
        Job quick = Harness.Quick.WithWarmupCount(3).WithIterationCount(5);
        Array.ForEach(all, name => Plans[name] = new Planner().Plan(Harness.Load(folder, name)));
        Dictionary<string, double> exact = Measure(nameof(Exact), [.. all.Where(name => Plans[name].Status == SolveStatus.Optimal)], quick);
        Dictionary<string, double> reached = Measure(nameof(Reach), folder == "line" ? all : [], quick);
        Dictionary<string, double> peer = new(
            Measure(nameof(CpSat), [.. all.Where(name => sizes[name] <= 12)], once.WithWarmupCount(1).WithIterationCount(5))
            .Concat(Measure(nameof(CpSat), [.. all.Where(name => sizes[name] > 12)], once)));

        Console.WriteLine("| Case | Trains | Score | Exact | CP-SAT | Ratio |\n|---|--:|--:|--:|--:|--:|");
        foreach (string name in all)
        {
            (bool isProven, double score) = PeerResults[name];
            if (score < Plans[name].LowerBound - 0.005 || (isProven && score > Plans[name].Score + 0.005))
                throw new InvalidOperationException(Invariant($"{name}: CP-SAT's {score} contradicts {Plans[name].Score}."));
            string theirs = isProven ? Invariant($"{peer[name]:N0} ms | {peer[name] / exact.GetValueOrDefault(name, double.NaN):N0}") : double.IsNaN(score) ? "no plan |" : Invariant($"open at {score:0.00} |");
            string open = Plans[name].Status == SolveStatus.Optimal ? "" : Invariant($" (bound {Plans[name].LowerBound:0.00})");
            Console.WriteLine(Invariant($"| {name} | {sizes[name]} | {Plans[name].Score:0.00}{open} | {exact.GetValueOrDefault(name):G3} ms | {theirs} |"));
        }

        foreach ((string name, double milliseconds) in reached)
        {
            string Other(ISequencingStrategy strategy) => new Planner(new PlannerOptions { Strategy = strategy }).Plan(Harness.Load(folder, name)) is var plan
                ? Invariant($"{plan.Score:0.00}{(plan.Status == SolveStatus.Infeasible ? ", overfills" : "")}")
                : "";
            Console.WriteLine(Invariant($"| {name} | reached in {milliseconds:G3} ms | {peer[name] / milliseconds:N0} | {Other(SequencingStrategies.Rolling)} | {Other(SequencingStrategies.FirstCome)} |"));
        }

        double[] ratios = [.. all.Where(name => PeerResults[name].IsProven && exact.ContainsKey(name)).Select(name => peer[name] / exact[name]).DefaultIfEmpty(double.NaN)];
        Console.WriteLine(Invariant($"Geometric mean {Math.Exp(ratios.Average(Math.Log)):N0}, least {ratios.Min():N0}, over {ratios.Length} cases."));
    }

    [GlobalSetup]
    public void Load() => _scenario = Harness.Load(_folder, Case);

    [Benchmark]
    public Plan Exact() => _planner.Plan(_scenario);

    /// <summary>Until the best score is found.</summary>
    [Benchmark]
    public Plan Reach()
    {
        using Goal goal = new(Plans[Case].Score);
        return _planner.Plan(_scenario, goal, goal.Token);
    }

    [Benchmark]
    public void CpSat() => PeerResults[Case] = CpSatModel.Solve(_scenario, PeerSeconds);

    private static Dictionary<string, double> Measure(string method, string[] cases, Job job)
    {
        if (cases.Length == 0)
            return [];
        Cases = cases;
        Summary summary = BenchmarkRunner.Run(typeof(CpSatComparison), [typeof(CpSatComparison).GetMethod(method)!], Harness.Config(job));
        return summary.Reports.ToDictionary(report => (string)report.BenchmarkCase.Parameters[nameof(Case)], report => report.ResultStatistics!.Mean / 1e6);
    }
}
