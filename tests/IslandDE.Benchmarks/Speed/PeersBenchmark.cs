namespace IslandDE.Benchmarks;

internal sealed class PeersBenchmark : IBenchmark
{
    private const string De = "name = \"de\", strategy = \"rand/1/bin\", population = 100, f = 0.5, cr = 0.9";

    public string Name => "peers";

    public string Summary =>
        "[ROUNDS]: the same DE in the tool, pagmo, SciPy and scalar C++, interleaved; tests/peers/README.md lists what it needs";

    public async Task Run(string[] arguments)
    {
        using var scratch = new Scratch();
        var (pagmo, plain) = (Peers.Pagmo(scratch, "pagmo_de"), Peers.Compile(scratch, "plain_de"));
        Console.WriteLine(
            "function   program             ns an evaluation   times ours   best ns   times ours   mean final error");
        foreach (var function in new[] { "sphere", "rastrigin", "ackley", "griewank" })
        {
            var rounds = new List<(string Program, double Nanoseconds, double Error)>();
            for (var round = 0; round < arguments.Number(0, 7); round++)
            {
                var startUp = await Timed.StartUp();
                foreach (var (program, avx512) in new[] { ("IslandDE", 1), ("IslandDE, AVX2", 0) })
                {
                    var ours =
                        await Timed.Run(Timed.Experiment(function, De, runs: 1000), threads: 1, $"DOTNET_EnableAVX512={avx512}");
                    rounds.Add((program, ours.NanosecondsEach(startUp), ours.MeanError));
                }

                Peer("pagmo", pagmo, function, "30", "150000", "20");
                if (function is "sphere" or "rastrigin")
                {
                    Peer("scalar C++", plain, function, "30", "150000", function == "sphere" ? "300" : "20");
                    Peer(
                        "SciPy, vectorised",
                        Peers.Python,
                        Repository.PathOf("tests/peers/scipy_de.py"),
                        function,
                        "30",
                        round == 0 ? "150000" : "30000");
                }
            }

            var own = rounds.Where(each => each.Program == "IslandDE").Select(each => each.Nanoseconds).ToList();
            foreach (var program in rounds.GroupBy(each => each.Program))
            {
                var ratio = program.Zip(own, (theirs, ours) => theirs.Nanoseconds / ours).Median();
                var (nanoseconds, error) = (program.Select(each => each.Nanoseconds).Median(), program.First().Error);
                var best = program.Min(each => each.Nanoseconds);
                Console.WriteLine(
                    $"{function,-11}{program.Key,-20}{nanoseconds,16:N1}{ratio,13:N1}"
                        + $"{best,10:N1}{best / own.Min(),13:N1}{error,19:0.0e+0}");
            }

            void Peer(string program, params string[] command)
            {
                var figures = Array.ConvertAll(Peers.Output(command).Split(' '), figure => double.Parse(figure, null));
                rounds.Add((program, figures[0], figures[1]));
            }
        }
    }
}
