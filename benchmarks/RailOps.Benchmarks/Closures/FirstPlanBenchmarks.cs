using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Running;
using RailOps.Sequencing;

namespace RailOps.Benchmarks;

/// <summary>The exact strategy's first valid plan for the day on which CP-SAT finds none in its minute.</summary>
public class FirstPlanBenchmarks
{
    private readonly Planner _planner = new();
    private readonly Scenario _scenario = Harness.Load("line", "day-200");

    public static void Run() => BenchmarkRunner.Run<FirstPlanBenchmarks>(Harness.Config(Harness.Quick));

    [Benchmark]
    public Plan FirstPlan()
    {
        using Goal any = new(double.MaxValue);
        return _planner.Plan(_scenario, any, any.Token);
    }
}
