using System.Diagnostics;
using System.Runtime.InteropServices;
using IslandDE.Experiments;

namespace IslandDE.Benchmarks;

/// <summary>The peers ask this process for every value, so all three meet the same function and the same count.</summary>
internal sealed class RivalsBenchmark : IBenchmark
{
    private const double Floor = 1e-8;

    private const string Functions = """
        ["sphere", "ackley", "rastrigin", "rosenbrock", "griewank", "schwefel_1_2", "schwefel_2_22", "penalized_1",
         "levy_unsquared", "penalized_2_unsquared", "test2n", "circle"]
        """;

    public string Name => "rivals";

    public string Summary => "[RUNS]: auto's errors against SciPy's default DE and pagmo's sade, on shifted classic functions";

    public Task Run(string[] arguments)
    {
        using var scratch = new Scratch();
        (string Name, string[] Command)[] peers =
            [("SciPy", [Peers.Python, Repository.PathOf("tests/peers/scipy_default.py")]),
                ("sade", [Peers.Pagmo(scratch, "pagmo_sade")])];
        var runs = Enumerable.Range(1, arguments.Number(0, 5)).ToList();
        foreach (var (dimension, budget) in new[] { (10, 10_000), (30, 30_000), (10, 100_000) })
        {
            Console.WriteLine($"\n{$"median error, {dimension}-D, {budget:N0} evaluations",-42}     auto    SciPy     sade");
            var experiment = $"evaluations = {budget}\n[[problem]]\nname = {Functions}\ndimension = {dimension}\ninstance = 7";
            var rows = ExperimentReader.Read(experiment, Name, _ => null).Cells.Select(cell =>
            {
                double[] errors =
                [
                    MedianError(cell, run => new Archipelago(cell.Run(run)).Finish().Best.Value),
                    .. peers.Select(peer => MedianError(cell, run => Serve(peer.Command, cell.Spec.Problem, budget, run))),
                ];
                Console.WriteLine($"{cell.Info.Problem,-42}{string.Concat(errors.Select(error => $"{error,9:0.0e+0}"))}");
                return errors;
            }).ToList();
            foreach (var (index, peer) in peers.Index())
            {
                var signs = rows.ConvertAll(
                    errors => Math.Abs(errors[index + 1] - errors[0]) < Floor ? 0 : Math.Sign(errors[index + 1] - errors[0]));
                Console.WriteLine(
                    $"auto against {peer.Name}: {signs.Count(1.Equals)} better, {signs.Count(0.Equals)} equal, "
                        + $"{signs.Count((-1).Equals)} worse");
            }
        }

        return Task.CompletedTask;

        double MedianError(Cell cell, Func<int, double> best) =>
            Math.Max(Floor, runs.Select(best).Median() - cell.Info.Optimum.Value);
    }

    /// <summary>The best value that a peer asks for within the budget.</summary>
    private static double Serve(string[] command, Problem problem, int budget, int seed)
    {
        string[] words = [.. command[1..], $"{problem.Dimension}", $"{problem.StartRange.Upper[0]}", $"{budget}", $"{seed}"];
        using var peer = Process.Start(new ProcessStartInfo(command[0], words)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        });
        var (point, batch, best) = (new double[problem.Dimension], new Batch(problem.Dimension, 1), double.PositiveInfinity);
        var bytes = MemoryMarshal.AsBytes(point.AsSpan());
        for (; budget > 0
            && peer.StandardOutput.BaseStream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) > 0; budget--)
        {
            var value = batch.EvaluateAlone(problem, point).Value;
            best = Math.Min(best, value);
            peer.StandardInput.BaseStream.Write(BitConverter.GetBytes(value));
        }

        Assert.True(budget == 0 || (peer.WaitForExit(Eventually.Patience) && peer.ExitCode == 0), $"{command[^1]} failed");
        peer.Kill();
        return best;
    }
}
