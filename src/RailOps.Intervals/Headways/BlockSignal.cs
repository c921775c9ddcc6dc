namespace RailOps.Intervals;

/// <summary>A main signal that guards a block.</summary>
/// <param name="Id">Its name, which is also the block's.</param>
/// <param name="At">Where it stands.</param>
/// <param name="Warning">Its warning signal; the main signal before it if absent, as in three-aspect block.</param>
public readonly record struct BlockSignal(string Id, Position At, Position? Warning = null);
