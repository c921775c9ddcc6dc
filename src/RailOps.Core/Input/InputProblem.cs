namespace RailOps;

/// <summary>One thing wrong with the input.</summary>
/// <param name="Place">Where it is, such as <c>trains[3].calls[1].arrival</c>.</param>
/// <param name="Message">What is wrong, and how to mend it.</param>
public sealed record InputProblem(string Place, string Message)
{
    /// <summary>The file that holds the place, if the input came from one.</summary>
    public string? File { get; init; }

    /// <summary>File, place and message on one line.</summary>
    public override string ToString() =>
        UserText.OneLine(string.Join(": ", new[] { File, Place, Message }.Where(part => !string.IsNullOrEmpty(part))));
}
