using System.CommandLine;
using System.CommandLine.Parsing;

namespace RailOps.Cli;

/// <summary>The options that every command has for its result: a table or JSON, and a picture.</summary>
internal sealed class OutputOptions
{
    private readonly Option<bool> _json = new("--json") { Description = "Print only JSON." };
    private readonly Option<string> _svg = new("--svg") { HelpName = "FILE" };
    private readonly Terminal _terminal;

    public OutputOptions(Command command, Terminal terminal, string picture)
    {
        _terminal = terminal;
        _svg.Description = $"Draw {picture}.";
        command.Add(_json);
        command.Add(_svg);
    }

    /// <summary>Writes the files first, so that a failure there leaves nothing half printed.</summary>
    public void Print(ParseResult parsed, Func<ResultTable> table, Func<string> json, Func<string> svg)
    {
        if (parsed.GetValue(_svg) is { } path)
        {
            if (parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Any(input => IsSameFile(input.Value, path)))
                throw new InvalidInputException("--svg", $"{UserText.Quote(path)} is an input of this command. Name another file.");
            TextFile.Save(path, svg());
        }

        _terminal.Output.Write(parsed.GetValue(_json) ? json() : table().ToString());
    }

    private static bool IsSameFile(string input, string output) => File.Exists(input) && File.Exists(output) && TextFile.RealPath(input) == TextFile.RealPath(output);
}
