namespace IslandDE.Testing;

/// <summary>
/// Experiments whose length is set by a delay, so that a fault can strike in mid-run on a machine of any speed.
/// </summary>
internal static class Samples
{
    /// <summary>One run of six unequal islands that takes this long on one slot.</summary>
    public static string SixIslands(int seconds, int runs = 1) => $$"""
        runs = {{runs}}
        evaluations = {{seconds * 1000 + 3}}

        [[problem]]
        name = "rastrigin"
        dimension = 10
        noise = 0.1
        delay = "1ms"

        [[algorithm]]
        islands = [
          { name = "de", population = 20, count = 3 }, { name = "cude", population = 30 },
          { name = "mde", population = 10 }, { name = "l-shade", population = 25 },
        ]
        migration = { topology = "torus", interval = 100, lag = 1 }
        """;

    /// <summary>Runs of two algorithms that take 0.2 s each.</summary>
    public static string Sweep(int runs) => $$"""
        runs = {{runs / 2}}
        evaluations = 200

        [[problem]]
        name = "ackley"
        dimension = 5
        delay = "1ms"

        [[algorithm]]
        name = ["de", "gende"]
        population = 20
        """;
}
