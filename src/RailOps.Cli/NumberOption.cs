using System.CommandLine;
using System.Globalization;

namespace RailOps.Cli;

/// <summary>An option with a decimal number. The default parser would read 0,5 as 5.</summary>
internal static class NumberOption
{
    public static Option<double?> Create(string name, string unit, string description) => new(name)
    {
        HelpName = unit,
        Description = description,
        CustomParser = argument =>
        {
            string text = argument.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
                return number;
            argument.AddError($"{name}: {UserText.Quote(text)} is not a number. Write decimals with a point.");
            return null;
        },
    };
}
