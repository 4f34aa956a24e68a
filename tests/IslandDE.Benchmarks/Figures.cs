namespace IslandDE.Benchmarks;

internal static class Figures
{
    public static double Median(this IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }

    /// <summary>A benchmark's argument, or its default.</summary>
    public static int Number(this string[] arguments, int position, int byDefault) =>
        position < arguments.Length ? int.Parse(arguments[position], null) : byDefault;
}
