using System.CommandLine;
using System.Globalization;
using RailOps.Formats;

namespace RailOps.Cli;

/// <summary><c>railops import</c>.</summary>
internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> format = new Argument<string>("FORMAT") { Description = "The kind of source." }.AcceptOnlyFromAmong("czptt", "gtfs", "railml", "table");
        Argument<string> source = new("SOURCE") { Description = "A file, folder or archive." };
        Option<string> line = new("--line") { HelpName = "SCENARIO", Description = "A scenario with the line. Its own trains are replaced." };
        Option<string> stations = new("--stations") { HelpName = "NAME[=CODE],...", Description = "In place of --line: the stations in order, with default intervals." };
        Option<int?> single = new("--single") { HelpName = "N", Description = "With --stations: the section with one track, from 1, or 0 for none. Default: the middle one." };
        Option<string> date = new("--date") { HelpName = "YYYY-MM-DD", Description = "The date on which trains enter the line." };
        Option<string[]> categories = new("--category") { HelpName = "NAME=CATEGORY", Description = "The category of a route or a source's name. May be repeated." };
        Option<string> file = new("--output") { HelpName = "FILE", Description = "Write the scenario." };
        Command command = new("import", "Put the trains of a timetable on a line.") { format, source, line, stations, single, date, categories, file };
        OutputOptions output = new(command, terminal, "the imported timetable");
        command.SetAction(parsed =>
        {
            Scenario scenario = (parsed.GetValue(line), parsed.GetValue(stations), parsed.GetValue(single)) switch
            {
                (string path, null, null) => Scenario.Load(path),
                (null, string names, _) => Import.DefaultLine(names.Split(',').Select(Parts).Select(parts => new Station(parts[0]) { Code = parts.ElementAtOrDefault(1) }), parsed.GetValue(single) - 1),
                _ => throw new InvalidInputException(line.Name, "Give either --line, or --stations and optionally --single."),
            };
            ImportOptions options = new()
            {
                Date = parsed.GetValue(date) is not { } text ? null : DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day) ? day
                    : throw new InvalidInputException(date.Name, $"{UserText.Quote(text)} is not a date such as 2026-03-11."),
                Categories = (parsed.GetValue(categories) ?? []).Select(Parts).Aggregate(ImmutableDictionary<string, string>.Empty, (map, parts) =>
                    parts is [string name, string category] ? map.SetItem(name, category) : throw new InvalidInputException(categories.Name, "Write it as NAME=CATEGORY.")),

            };
            string from = parsed.GetRequiredValue(source);
            ImportResult result = parsed.GetValue(format) switch
            {
                "czptt" => Import.Czptt(from, scenario, options, terminal.ShareProgress(), terminal.Interrupted),
                "gtfs" => Import.Gtfs(from, scenario, options, terminal.ShareProgress(), terminal.Interrupted),
                "railml" => Import.RailMl(from, scenario, options, terminal.ShareProgress(), terminal.Interrupted),
                _ => Import.Table(from, scenario, options, terminal.ShareProgress(), terminal.Interrupted),
            };
            result = parsed.GetValue(stations) is null ? result : result with { Notes = result.Notes.AddRange(Assumptions(scenario.Line)) };
            OutputOptions.Save(parsed, file, result.Scenario.ToJson);
            output.Print(parsed, result);
            foreach (string remark in output.PrintsJson(parsed) ? result.Report : [])
                terminal.Error.WriteLine(UserText.OneLine(remark));
            return Tool.Done;
        });
        return command;
    }

    private static IEnumerable<string> Assumptions(Line line)
    {
        SectionIntervals intervals = line.Sections[0].Forward.Intervals;
        yield return $"Default intervals, assumed and not this line's own: crossing {intervals.Crossing}, following {intervals.Following}, arrival {intervals.Arrival}.";
        foreach (Section section in line.Sections.Where(section => section.Tracks == 1))
            yield return $"{section.Name} has one track all day. For a closure with a start and an end, give --single 0 and add \"closures\" to the file.";
    }

    private static string[] Parts(string text) => text.Split('=', 2, StringSplitOptions.TrimEntries);
}
