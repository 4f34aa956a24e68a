namespace IslandDE.Analysis;

/// <summary>What a folder's store holds, in brief.</summary>
/// <param name="Cells">Every cell, in plan order.</param>
/// <param name="Failures">A line for each of the first few runs that failed.</param>
internal sealed record Outcome(IReadOnlyList<CellSummary> Cells, IReadOnlyList<string> Failures);

/// <summary>Writes the files that stand beside a store.</summary>
internal static class OutputFolder
{
    private const int MostFailuresShown = 10;

    public static Outcome Write(ResultStore store)
    {
        var experiment = store.ReadExperiment();
        var (summaries, failures) = (new List<CellSummary>(), new List<string>());
        Replace(Path.Combine(store.Folder, "experiment.toml"), writer => writer.Write(experiment.Text));
        Replace(Path.Combine(store.Folder, "runs.csv"), writer =>
        {
            RunsCsv.WriteHeader(writer);
            foreach (var cell in experiment.Cells)
            {
                var runs = store.ReadRuns(cell, experiment.Runs).ToList();
                runs.ForEach(run => RunsCsv.Write(writer, run));
                summaries.Add(CellSummary.Of(cell, runs));
                failures.AddRange(runs.Where(run => run.Failure is not null).Take(MostFailuresShown - failures.Count)
                    .Select(run => $"{cell.Algorithm} on {cell.Problem}, run {run.Run}: {run.Failure}"));
            }
        });
        Replace(Path.Combine(store.Folder, "summary.csv"), writer =>
        {
            writer.WriteRow("algorithm", "problem", "dimension", "runs", "mean", "sd", "success_rate", "evaluations_to_target");
            foreach (var (cell, runs, _, mean, deviation, successRate, evaluations) in summaries)
            {
                writer.WriteRow(Csv.Text(cell.Algorithm), Csv.Text(cell.Problem), cell.Dimension, runs, mean, deviation, successRate, evaluations);
            }
        });
        return new Outcome(summaries, failures);
    }

    /// <summary>A reader sees the old file or the new one, never half of either.</summary>
    public static void Replace(string path, Action<TextWriter> write)
    {
        var draft = path + ".part";
        using (var writer = new StreamWriter(draft))
        {
            write(writer);
        }

        File.Move(draft, path, overwrite: true);
    }
}
