using System.CommandLine;
using RailOps.Formats;

namespace RailOps.Cli;

/// <summary>The option that lays current delays over a scenario.</summary>
internal static class DelaysOption
{
    public static Option<string> Create() => new("--delays") { HelpName = "FILE", Description = "A CSV or XLSX table of current delays: train, delay." };

    public static Scenario Load(this ParseResult parsed, Argument<string> file, Option<string> delays)
    {
        Scenario scenario = Scenario.Load(parsed.GetRequiredValue(file));
        return parsed.GetValue(delays) is { } table ? DelayTable.Apply(scenario, table) : scenario;
    }
}
