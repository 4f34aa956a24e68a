namespace IslandDE.Analysis;

/// <summary>The best error so far against evaluations, on a logarithmic scale with a row for zero.</summary>
internal static class ConvergenceFigure
{
    public static string Draw(string title, IReadOnlyList<Series> lines, string yName, double? target)
    {
        var evaluations = ChartAxis.Counts(lines.SelectMany(line => line.X).DefaultIfEmpty().Max());
        var errors = ChartAxis.Logarithmic([.. lines.SelectMany(line => line.Y.Concat(line.Lower).Concat(line.Upper))]);
        return new LineChart(title, "evaluations", evaluations, yName, errors) { Target = target }.Draw(lines);
    }
}
