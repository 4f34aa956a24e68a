namespace IslandDE;

/// <summary>One island of an algorithm: a variant with every setting decided.</summary>
internal sealed record IslandSpec(VariantKind Kind, IReadOnlyList<Setting> Settings, int Population, bool HasSchedule, long Bytes)
{
    /// <summary>Whether each trial waits for the value of the one before, so that the island can use only one core.</summary>
    public bool IsSequential { get; init; }

    public Role Role { get; init; } = Role.Plain;

    public (Variant Variant, VariantSetup Setup) Create(int dimension)
    {
        var setup = new VariantSetup(
            new Settings(Settings.Select(setting => KeyValuePair.Create(setting.Key, setting.Value!))), dimension);
        return (Kind.Create(setup), setup);
    }
}

/// <summary>When a run ends. Its budget is <see cref="Evaluations"/> or, for a lone island, <see cref="Generations"/>.</summary>
internal sealed record Stopping
{
    /// <summary>For all islands together.</summary>
    public long Evaluations { get; init; } = Limits.Evaluations;

    /// <summary>Not counting the first population.</summary>
    public long? Generations { get; init; }

    /// <summary>An error. The evaluation that first reaches it is recorded.</summary>
    public double? Target { get; init; }

    public bool AtTarget { get; init; }

    /// <summary>Stops once the worst and best members' values differ by less than this.</summary>
    public double? Spread { get; init; }

    /// <summary>Stops after this many evaluations without a better point.</summary>
    public long? Stall { get; init; }

    /// <summary>The run's host measures this, since the engine has no clock. It is the one stop that does not repeat.</summary>
    public TimeSpan? Time { get; init; }
}

/// <summary>Everything that decides a run's result.</summary>
internal sealed record RunSpec(
    Problem Problem, IReadOnlyList<IslandSpec> Islands, Migration Migration, Stopping Stopping, Seed Seed)
{
    /// <summary>Part of every run's identity. Raise it when a change to the engine alters any trajectory.</summary>
    public const int EngineRevision = 1;

    public Seed SeedOf(int island, Purpose purpose) => Seed.For(purpose).For(island);
}

/// <summary>Why a run ended. The numbers are stored, so they never change.</summary>
public enum StopReason
{
    /// <summary>It has not ended.</summary>
    None = 0,

    /// <summary>The budget is spent.</summary>
    Budget = 1,

    /// <summary>The target was reached.</summary>
    Target = 2,

    /// <summary>The members' values lie closer together than the given spread.</summary>
    Spread = 3,

    /// <summary>No better point was found for the given number of evaluations.</summary>
    Stall = 4,

    /// <summary>The given time has passed.</summary>
    Time = 5,

    /// <summary>Evaluation after evaluation failed, and none ever gave a value.</summary>
    NoValidValue = 6,

    /// <summary>The caller of the library cancelled it.</summary>
    Cancelled = 7,
}
