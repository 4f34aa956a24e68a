namespace IslandDE.Analysis;

/// <summary>A cell's runs in a few figures. They describe final errors, or values where no optimum is known.</summary>
internal sealed record CellSummary(CellInfo Cell, int Runs, int Failed, double? Mean, double? Deviation, double? SuccessRate, double? EvaluationsToTarget)
{
    public static CellSummary Of(CellInfo cell, IReadOnlyList<RunRecord> runs)
    {
        var finals = runs.Where(run => run.Status == RunStatus.Ok).Select(run => run.Error ?? run.Best!.Value).ToList();
        var counts = runs.Select(run => run.Result?.EvaluationsToTarget).OfType<long>().ToList();
        double? mean = finals.Count > 0 ? finals.Average() : null;
        return new CellSummary(
            cell,
            runs.Count,
            runs.Count(run => run.Status == RunStatus.Failed),
            mean,
            finals.Count > 1 ? finals.Aggregate(0.0, (norm, final) => double.Hypot(norm, final - mean!.Value)) / Math.Sqrt(finals.Count - 1) : null,
            cell.Target is null || runs.Count == 0 ? null : (double)counts.Count / runs.Count,
            counts.Count > 0 ? counts.Average() : null);
    }
}
