namespace RailOps;

/// <summary>A plug-in threw an exception or broke its contract.</summary>
public sealed class PluginException : Exception
{
    internal PluginException(object plugin, string fault, Exception? cause = null)
        : base($"The plug-in {plugin.GetType().FullName} {fault}", cause) => Plugin = plugin.GetType();

    /// <summary>The type of the plug-in at fault.</summary>
    public Type Plugin { get; }

    /// <summary>Calls into a plug-in, and names it in whatever it throws.</summary>
    internal static TResult Guard<TPlugin, TArgument, TResult>(TPlugin plugin, TArgument argument, Func<TPlugin, TArgument, TResult> call)
        where TPlugin : class
    {
        try
        {
            return call(plugin, argument);
        }
        catch (Exception cause) when (cause is not (PluginException or InvalidInputException or OperationCanceledException))
        {
            throw new PluginException(plugin, $"failed: {cause.Message}", cause);
        }
    }
}
