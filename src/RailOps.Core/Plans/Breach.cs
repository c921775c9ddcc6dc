using System.Text.Json;

namespace RailOps;

/// <summary>One way in which a plan breaks the rules.</summary>
/// <param name="Kind">The rule.</param>
/// <param name="Trains">The trains concerned, the earlier one first.</param>
/// <param name="Place">The station or section, if there is one.</param>
/// <param name="Message">The breach in words, with its times.</param>
public sealed record Breach(BreachKind Kind, ImmutableArray<string> Trains, string? Place, string Message)
{
    internal static void Write(Utf8JsonWriter json, Breach breach)
    {
        json.Put("kind", JsonOutput.NameOf(breach.Kind));
        json.PutTexts("trains", breach.Trains);
        json.Put("place", breach.Place);
        json.Put("message", breach.Message);
    }
}
