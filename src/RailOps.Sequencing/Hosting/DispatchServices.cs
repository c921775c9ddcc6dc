using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using RailOps.Sequencing;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Registers the network dispatcher in a container.</summary>
public static class DispatchServices
{
    /// <summary>Adds a singleton <see cref="Dispatcher"/> whose options are validated at start.</summary>
    public static IServiceCollection AddRailOpsDispatching(this IServiceCollection services, Action<DispatchOptions>? configure = null)
    {
        services.AddSolverOptions(configure);
        services.TryAddSingleton(provider => new Dispatcher(provider.GetRequiredService<IOptions<DispatchOptions>>().Value));
        return services;
    }
}
