namespace IslandDE.Experiments;

/// <summary>
/// A validated experiment: every cell, in the order problem, dimension, algorithm, each to be run equally often.
/// </summary>
/// <param name="Cells">The combinations of problem, dimension and algorithm.</param>
/// <param name="Runs">How often each is run.</param>
/// <param name="Text">The experiment as a file with every default filled in. Reading it gives this plan again.</param>
/// <param name="Attachments">The other files that reading it needs.</param>
/// <param name="Warnings">What is allowed, but probably not meant.</param>
internal sealed record Plan(
    IReadOnlyList<Cell> Cells, int Runs, string Text, IReadOnlyList<Attachment> Attachments, IReadOnlyList<string> Warnings)
    : IDisposable
{
    public const int MostRuns = 2_000_000;
    public const int MostCells = 100_000;

    /// <summary>The same for the same experiment, however its file was laid out.</summary>
    public string Id { get; } = Hashes.Of(Text + string.Concat(Attachments.Select(attachment => attachment.Hash)))[..12];

    /// <summary>Whether running it runs a user's programs or assemblies, which a worker has to allow.</summary>
    public bool RunsCode { get; init; }

    /// <summary>Ends the processes, and removes the files, that its problems have made.</summary>
    public void Dispose()
    {
        foreach (var problem in Cells.Select(cell => cell.Spec.Problem).Distinct().OfType<IDisposable>())
        {
            problem.Dispose();
        }
    }
}

/// <summary>One algorithm on one problem in one dimension.</summary>
/// <param name="Info">What tables need to know of it.</param>
/// <param name="Spec">Its runs, with the seed from which theirs derive.</param>
internal sealed record Cell(CellInfo Info, RunSpec Spec)
{
    /// <summary>
    /// The same for cells that differ only in when they stop, whose journals can serve each other; null if it has no journal.
    /// </summary>
    public string? Family { get; init; }

    /// <summary>The run with this number, counted from 1.</summary>
    public RunSpec Run(int number) => Spec with { Seed = Spec.Seed.For(number) };
}

/// <summary>A cell as the store keeps it, so that a report needs neither data files nor users' code.</summary>
/// <param name="Key">The hash of all that decides its results. Labels and positions are no part of it.</param>
/// <param name="Algorithm">The algorithm's label.</param>
/// <param name="Problem">The problem's label.</param>
/// <param name="Dimension">The number of variables.</param>
internal sealed record CellInfo(string Key, string Algorithm, string Problem, int Dimension)
{
    /// <summary>As the problem computes values, without the bias; null if unknown.</summary>
    public double? Optimum { get; init; }

    public double Bias { get; init; }

    /// <summary>Whether the user wants the greatest value. The engine then works on its negative.</summary>
    public bool IsMaximized { get; init; }

    public Noise Noise { get; init; }

    /// <summary>The error that counts as success; null if the optimum is unknown.</summary>
    public double? Target { get; init; }

    /// <summary>In evaluations; null if it is given in generations.</summary>
    public long? Budget { get; init; }

    /// <summary>Each island's variant.</summary>
    public IReadOnlyList<string> Islands { get; init; } = [];

    /// <summary>A user's variables; null for a benchmark function.</summary>
    public IReadOnlyList<Axis>? Variables { get; init; }

    /// <summary>The variables' names, in order.</summary>
    public IEnumerable<string> VariableNames() =>
        Variables?.Select(axis => axis.Name) ?? Enumerable.Range(1, Dimension).Select(index => $"x{index}");

    /// <summary>A point of the search space as the user knows it: each variable's value as text.</summary>
    public IEnumerable<string> ShowPoint(IEnumerable<double> point) =>
        point.Take(Dimension).Select((x, j) => Variables?[j].Show(x) ?? Spelling.Literal(x));

    /// <summary>A value as the user knows it: with the bias, and with the user's sign.</summary>
    public double Show(double value) => (IsMaximized ? -(value + Bias) : value + Bias) + 0.0;
}

/// <summary>A run's identity.</summary>
internal readonly record struct RunKey(string Cell, int Run);
