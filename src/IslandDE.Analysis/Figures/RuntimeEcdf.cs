namespace IslandDE.Analysis;

/// <summary>The share of runs and targets reached within each number of evaluations. Every problem weighs the same.</summary>
internal sealed class RuntimeEcdf
{
    // Five targets a decade, from 100 down to 1e-8.
    private const int Targets = 51;

    private readonly Dictionary<string, List<double[]>> shares = [];
    private readonly double[] grid = Convergence.Marks(1, Limits.Evaluations);
    private long longest;

    public int Problems => shares.Count == 0 ? 0 : shares.Values.Max(curves => curves.Count);

    public void Add(string algorithm, Convergence runs)
    {
        // Through the first mark past the end, after which nothing changes.
        var marks = grid[..(Array.FindIndex(grid, mark => mark >= runs.Evaluations) + 1)];
        shares.TryAdd(algorithm, []);
        shares[algorithm].Add(Array.ConvertAll(marks, mark => runs.ErrorsAt(mark).Select(ShareReached).DefaultIfEmpty().Average()));
        longest = Math.Max(longest, runs.Evaluations);
    }

    public string Draw(string title, IReadOnlyDictionary<string, Pen> pens)
    {
        var marks = Convergence.Marks(1, Math.Max(longest, 1));
        var first = Math.Min(Array.IndexOf(grid, 100.0), marks.Length / 3);
        var lines = shares.Select(each => new Series(
            each.Key,
            pens[each.Key],
            marks[first..],
            [.. Enumerable.Range(first, marks.Length - first).Select(i => each.Value.Average(curve => curve[Math.Min(i, curve.Length - 1)]))]));
        var reached = Axis.Linear(0, 1, share => Numbers.Percent(share));
        return new LineChart(title, "evaluations", Axis.Logarithmic(marks[first..]), "targets reached", reached).Draw([.. lines]);
    }

    private static double ShareReached(double error) =>
        error <= 0 ? 1 : Math.Clamp(Math.Floor(5 * (2 - Math.Log10(error))) + 1, 0, Targets) / Targets;
}
