namespace IslandDE.Benchmarks;

internal sealed class FaultSoak : IBenchmark
{
    private static readonly string[] Signals = ["KILL", "KILL", "TERM", "STOP"];

    public string Name => "faults";

    public string Summary =>
        "[COUNT] [SEED]: random faults on real processes; every runs.csv must equal a one-thread local run's";

    public async Task Run(string[] arguments)
    {
        var (wanted, random) = (arguments.Number(0, 100), new Random(arguments.Number(1, 1)));
        var counts = new SortedDictionary<string, int>(StringComparer.Ordinal);
        for (var round = 1; round <= 3 || counts.Values.Sum() < wanted; round++)
        {
            // Spread islands, a sweep of short runs, and costly evaluations that are lent and journalled, in turn.
            var experiment = $"seed = {random.Next()}\n" + (round % 3) switch
            {
                1 => Samples.SixIslands(seconds: 100, runs: 2),
                2 => Samples.Sweep(runs: 1000),
                _ => Samples.SixIslands(seconds: 5).Replace("1ms", "40ms"),
            };
            await Soak(experiment, random, fault => counts[fault] = counts.GetValueOrDefault(fault) + 1);
            Console.WriteLine($"experiment {round}: the same bytes; {counts.Values.Sum()} faults so far");
        }

        counts.ToList().ForEach(count => Console.WriteLine($"{count.Value,4}  {count.Key}"));
    }

    private static async Task Soak(string experiment, Random random, Action<string> note)
    {
        using var cluster = new ToolCluster();
        var coordinator = cluster.Coordinator(experiment);
        var workers = await cluster.Workers(3, threads: 2);
        var wakings = new List<Task>();
        while (true)
        {
            await Task.Delay(random.Next(1000, 5000));
            if (coordinator.HasExited)
            {
                break;
            }

            var (signal, victim) = (Signals[random.Next(Signals.Length)], random.Next(-1, 8));
            var target = victim < 0 ? coordinator : workers[victim % workers.Length];
            note($"{signal} to {(victim < 0 ? "the coordinator" : "a worker")}");
            target.Signal(signal);
            if (signal == "STOP")
            {
                wakings.Add(Wake(target, random.Next(1000, 20_000)));
            }
            else if (victim >= 0)
            {
                workers[victim % workers.Length] = cluster.Worker(threads: random.Next(1, 4));
            }
            else
            {
                await target.End();
                coordinator = cluster.Coordinator(experiment);
            }
        }

        await Task.WhenAll(wakings);
        await cluster.AssertEndsAsLocally(coordinator, experiment);
    }

    private static async Task Wake(Tool frozen, int milliseconds)
    {
        await Task.Delay(milliseconds);
        frozen.Signal("CONT");
    }
}
