using System.Globalization;

namespace IslandDE.Cli.Tests.OwnProblems;

/// <summary>Reads a runs.csv whose fields hold no commas.</summary>
internal static class RunRows
{
    public static List<Dictionary<string, string>> Runs(this Scratch scratch, string folder = "out")
    {
        var lines = File.ReadAllLines(scratch[$"{folder}/runs.csv"]).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(fields => lines[0].Zip(fields).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
