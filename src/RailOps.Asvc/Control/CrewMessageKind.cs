namespace RailOps.Asvc;

/// <summary>What a message to a train is.</summary>
public enum CrewMessageKind
{
    /// <summary>How to drive. It replaces any earlier advice.</summary>
    Advice,

    /// <summary>The exit signal is about to clear.</summary>
    Notice,

    /// <summary>The advice no longer holds.</summary>
    Withdrawal,
}
