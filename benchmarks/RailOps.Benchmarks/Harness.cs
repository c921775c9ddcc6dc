using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace RailOps.Benchmarks;

/// <summary>What all suites share.</summary>
internal static class Harness
{
    /// <summary>In process, so that a suite can set its peers' results beside its own in one table.</summary>
    public static Job Job { get; } = Job.Default.WithToolchain(new InProcessEmitToolchain(TimeSpan.FromHours(1), logOutput: false));

    public static Job Quick { get; } = Job.WithWarmupCount(4).WithIterationCount(10).WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(150));

    public static IConfig Config(Job job) => DefaultConfig.Instance.AddJob(job).WithOptions(ConfigOptions.DisableLogFile);

    public static string Samples(string folder)
    {
        DirectoryInfo? root = new(AppContext.BaseDirectory);
        while (root is not null && !File.Exists(Path.Combine(root.FullName, "RailOps.sln")))
            root = root.Parent;
        return Path.Combine(root?.FullName ?? throw new DirectoryNotFoundException("Run the benchmarks inside the repository."), "samples", folder);
    }

    public static Scenario Load(string folder, string name) => Scenario.Load(Path.Combine(Samples(folder), name + ".json"));
}
