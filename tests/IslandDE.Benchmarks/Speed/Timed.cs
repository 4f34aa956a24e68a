using System.Diagnostics;

namespace IslandDE.Benchmarks;

/// <summary>One whole command of the tool, from its start to its exit.</summary>
/// <param name="Seconds">By the wall clock.</param>
/// <param name="Megabytes">Its peak resident memory, sampled as it ran.</param>
/// <param name="Runs">The rows of its runs.csv.</param>
internal sealed record Timed(double Seconds, double Megabytes, List<string[]> Runs)
{
    public double MeanError => Runs.Average(run => double.Parse(run[7], null));

    public double Evaluations => Runs.Sum(run => double.Parse(run[5], null));

    public static string Experiment(string problem, string algorithm, int runs, int evaluations = 150_000, int dimension = 30) =>
        $"runs = {runs}\nevaluations = {evaluations}\nproblem = {{ name = \"{problem}\", "
            + $"dimension = {dimension} }}\nalgorithm = {{ {algorithm} }}";

    public static async Task<Timed> Run(string experiment, int threads = 1, params string[] environment)
    {
        using var scratch = new Scratch();
        string[] command = ["run", scratch.Write("timed.toml", experiment), "--out", "out", "--threads", $"{threads}"];
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var tool = new Tool(scratch, command, environment);
        using var process = Process.GetProcessById(tool.Id);
        for (var exit = process.WaitForExitAsync(); await Task.WhenAny(exit, Task.Delay(100)) != exit; process.Refresh())
        {
            _ = Record.Exception(() => peak = Math.Max(peak, process.PeakWorkingSet64));
        }

        var seconds = clock.Elapsed.TotalSeconds;
        (await tool.End()).Succeeded();
        return new Timed(
            seconds, peak / 1e6, [.. File.ReadLines(scratch["out/runs.csv"]).Skip(1).Select(row => row.Split(',', 9)[..8])]);
    }

    /// <summary>What a command costs whatever it computes.</summary>
    public static async Task<double> StartUp() =>
        (await Run(Experiment("sphere", "name = \"de\"", runs: 1, evaluations: 200))).Seconds;

    public double NanosecondsEach(double startUp) => (Seconds - startUp) * 1e9 / Evaluations;
}
