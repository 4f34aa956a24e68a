namespace IslandDE.Analysis;

/// <summary>The best error so far against evaluations, on a logarithmic scale with a row for zero.</summary>
internal static class ConvergenceFigure
{
    /// <summary>One curve for each group of runs, such as <c>store.ReadRuns(cell, runs)</c>, as the text of an SVG file.</summary>
    public static string Draw(string title, IEnumerable<(string Label, IEnumerable<RunRecord> Runs)> groups, Centre centre, double? target = null) =>
        Draw(title, [.. groups.Select((group, index) => Convergence.Of(group.Runs).ToSeries(group.Label, Pen.At(index), centre))], $"{Spelling.Of(centre)} error", target);

    public static string Draw(string title, IReadOnlyList<Series> lines, string yName, double? target)
    {
        var evaluations = ChartAxis.Counts(lines.SelectMany(line => line.X).DefaultIfEmpty().Max());
        var errors = ChartAxis.Logarithmic([.. lines.SelectMany(line => line.Y.Concat(line.Lower).Concat(line.Upper))]);
        return new LineChart(title, "evaluations", evaluations, yName, errors) { Target = target }.Draw(lines);
    }
}
