namespace IslandDE.Benchmarks;

/// <summary>The same experiment on one slot and on many.</summary>
internal abstract class Scaling(string experiment, int workers, int threads) : IBenchmark
{
    public abstract string Name { get; }

    public abstract string Summary { get; }

    public async Task Run(string[] arguments)
    {
        var (one, many) = (await Time(1, 1), await Time(workers, threads));
        Console.WriteLine(
            $"one slot {one.Seconds:0.00} s, {workers} workers of {threads}: {many.Seconds:0.00} s, "
                + $"ratio {one.Seconds / many.Seconds:0.00}");
        Console.WriteLine($"runs.csv is {(one.Runs == many.Runs ? "the same" : "DIFFERENT")}");
    }

    private async Task<(double Seconds, string Runs)> Time(int count, int slots)
    {
        using var cluster = new ToolCluster();
        await Served.Start(cluster, count, slots);

        // Another seed first, so that every worker has compiled its code.
        await Served.Seconds(cluster, $"seed = 2\nstop_after_time = \"1ms\"\n{experiment}");
        return (await Served.Seconds(cluster, experiment), await Served.Runs(cluster));
    }
}

internal sealed class SweepScaling() : Scaling(
    """
    runs = 64
    evaluations = 400
    problem = { name = "sphere", dimension = 10, delay = "2ms" }
    algorithm = { name = "de", population = 20 }
    """,
    workers: 8,
    threads: 1)
{
    public override string Name => "scaling";

    public override string Summary => "a sweep at 2 ms an evaluation, on eight one-thread workers against one";
}

internal sealed class LendingScaling() : Scaling(
    """
    runs = 1
    evaluations = 640
    problem = { name = "sphere", dimension = 10, delay = "100ms" }
    algorithm = { name = "de", population = 64 }
    """,
    workers: 4,
    threads: 4)
{
    public override string Name => "lending";

    public override string Summary => "one island of 64 at 100 ms an evaluation, on four workers of four slots against one slot";
}

internal sealed class RemoteWorkerBenchmark : IBenchmark
{
    public string Name => "remote";

    public string Summary =>
        "runs of about 10 ms on one remote slot against one local slot; then workers that saturate every core";

    public async Task Run(string[] arguments)
    {
        using ToolCluster local = new(), remote = new();
        await Served.Start(local, workers: 0, threads: 1, "--threads", "1");
        await Served.Start(remote, workers: 1, threads: 1);
        var ratios = new List<double>();
        for (var round = 0; round < 6; round++)
        {
            var (here, there) = (await Served.Seconds(local, Sweep(round, 500)), await Served.Seconds(remote, Sweep(round, 500)));
            Console.WriteLine($"{(round == 0 ? "warm-up" : "round")}: local {here * 2:0.0} ms a run, remote {there * 2:0.0} ms");
            ratios.Add(here / there);
        }

        Console.WriteLine($"remote throughput over local, median: {ratios.Skip(1).Median():0.00}");
        await remote.Workers(2, threads: 4 * Environment.ProcessorCount);
        var seconds = await Served.Seconds(remote, Sweep(99, 4000 * Environment.ProcessorCount));
        Console.WriteLine(
            $"{seconds:0} s with eight threads a core: {(await remote.Status()).Totals.WorkersLost} workers declared dead");
    }

    private static string Sweep(int seed, int runs) =>
        $"seed = {seed}\nruns = {runs}\nevaluations = 200_000\nproblem = {{ name = \"rastrigin\" "
            + $"}}\nalgorithm = {{ name = \"de\" }}";
}
