using IslandDE.Analysis;

namespace IslandDE.Cli;

/// <summary>The table that ends a run.</summary>
internal static class ResultsTable
{
    public static void Print(Outcome outcome, TextWriter output)
    {
        var width = outcome.Cells.Max(summary => summary.Cell.Algorithm.Length) + 2;
        foreach (var problem in outcome.Cells.GroupBy(summary => (summary.Cell.Problem, summary.Cell.Dimension)))
        {
            output.WriteLine($"{problem.Key.Problem}, dimension {problem.Key.Dimension}");
            output.WriteLine($"  {"".PadRight(width)}{"mean",11}{"deviation",11}{"success",9}{"to target",11}");
            var best = problem.Min(summary => summary.Mean);
            foreach (var (cell, mean, deviation, successRate, evaluations) in problem.Select(each => (each.Cell, each.Mean, each.Deviation, each.SuccessRate, each.EvaluationsToTarget)))
            {
                var mark = mean is not null && mean == best ? '*' : ' ';
                output.WriteLine($"{mark} {cell.Algorithm.PadRight(width)}{mean,11:0.00e+00}{deviation,11:0.00e+00}{successRate,9:0%}{evaluations,11:N0}");
            }

            output.WriteLine();
        }
    }
}
