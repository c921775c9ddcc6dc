namespace RailOps;

/// <summary>The input is well formed, but no plan keeps all its rules, or none was found within the limit.</summary>
public sealed class NoPlanException : Exception
{
    internal NoPlanException(string message, IEnumerable<string> trains, string? place, bool isProven)
        : base(message) => (Trains, Place, IsProven) = ([.. trains], place, isProven);

    /// <summary>The trains that cannot all run.</summary>
    public ImmutableArray<string> Trains { get; }

    /// <summary>The station, section or resource where they cannot, if one stands out.</summary>
    public string? Place { get; }

    /// <summary>Whether it is proven that there is no plan.</summary>
    public bool IsProven { get; }
}
