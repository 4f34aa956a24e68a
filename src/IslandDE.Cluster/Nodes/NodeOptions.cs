using Serilog;

namespace IslandDE.Cluster;

/// <summary>How a process takes part.</summary>
internal sealed record NodeOptions
{
    public const int MostThreads = 4096;

    /// <summary>Its own slots. A coordinator may have none.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    public bool AllowsCode { get; init; }

    /// <summary>A coordinator that listens nowhere keeps to its own process, with no socket.</summary>
    public Network Network { get; init; } = new();

    public ILogger Log { get; init; } = Serilog.Core.Logger.None;

    /// <inheritdoc cref="Workshop.Isolation"/>
    public IReadOnlyList<string>? Isolation { get; init; }

    /// <summary>What it tells a coordinator that it runs.</summary>
    public string Version { get; init; } = Link.Version;

    public Workshop Workshop(ISlots slots) => new(slots, TimeProvider.System, AllowsCode) { Isolation = Isolation };

    public Hello Hello(string name) => new() { Version = Version, Name = name, Slots = Threads, AllowsCode = AllowsCode };
}

/// <summary>A node's place on the network.</summary>
internal sealed record Network
{
    /// <summary>
    /// What to bind. A worker that has none picks the address by which it reaches its coordinator, and any port.
    /// </summary>
    public HostAndPort? Listen { get; init; }

    /// <summary>The name by which others reach it, if that is not the one it binds.</summary>
    public string? Advertise { get; init; }

    public Credentials? Tls { get; init; }

    /// <summary>Whether it may leave loopback without TLS.</summary>
    public bool IsInsecure { get; init; }

    /// <summary>HOCON that overrides <c>cluster.hocon</c>.</summary>
    public string? ConfigFile { get; init; }

    /// <exception cref="BadInputException">The address is not loopback, and nothing protects it.</exception>
    public void Permit(HostAndPort? address, string flag)
    {
        if (address is { IsLoopback: false } && Tls is null && !IsInsecure)
        {
            throw new BadInputException(
                $"{flag} {address} is not a loopback address, so it needs --tls DIR (`islandde certs DIR` makes one), "
                    + "or --insecure on a network that you trust");
        }
    }
}
