using IslandDE.Cluster;

namespace IslandDE.Cli.Tests.OwnProblems;

public sealed class ExperimentLibraryTests : IDisposable
{
    private const string Text =
        "runs = 3\nevaluations = 2000\n[[problem]]\nmaximize = '-x^2'\nvariables.x = [-1, "
            + "2]\n[[algorithm]]\nname = ['de', 'jade']";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task An_experiment_from_CSharp_has_the_tools_bits_alone_and_as_a_cluster()
    {
        var file = scratch.Write("a.toml", Text);
        (await Tool.Run(scratch, "run", file, "--out", "out")).Succeeded();
        var expected = scratch.Runs().Select(run => (run["algorithm"], (double?)run.Number("best"), run["x"])).ToList();
        Assert.Equal(expected, Figures(await Experiment.RunAsync(file, scratch["alone"])));
        (await Tool.Run(scratch, "report", "alone", "--format", "csv", "--out", "alone")).Succeeded();
        Assert.Equal(scratch.Read("out/runs.csv"), scratch.Read("alone/runs.csv"));

        var address = $"127.0.0.1:{Tool.FreePort()}";
        using var leave = new CancellationTokenSource(Eventually.Patience);
        var worker = Experiment.JoinAsync(address, new ExperimentOptions { Threads = 1 }, leave.Token);
        Assert.Equal(
            expected,
            Figures(
                await Experiment.RunAsync(
                    file, scratch["shared"], new ExperimentOptions { Listen = address, Threads = 0 }, leave.Token)));
        await leave.CancelAsync();
        await worker;

        static IEnumerable<(string, double?, string)> Figures(IEnumerable<ExperimentRun> runs) =>
            runs.Select(run => (run.Algorithm, run.Best, run.Point["x"]));
    }

    [Fact]
    public async Task Cancelling_releases_the_folder_and_mistakes_have_a_public_type()
    {
        var endless = scratch.Write("a.toml", Text.Replace("2000", "1e14"));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Experiment.RunAsync(endless, scratch["out"], null, new CancellationToken(canceled: true)));
        Assert.Equal(6, (await Experiment.RunAsync(scratch.Write("a.toml", Text), scratch["out"])).Count);
        var error = await Assert.ThrowsAsync<ExperimentException>(
            () => Experiment.RunAsync(scratch.Write("b.toml", "rnus = 1\n" + Text), scratch["out"]));
        Assert.Contains("b.toml:1: unknown setting", error.Message);
    }
}
