namespace IslandDE.Benchmarks;

/// <summary>One measurement. It takes both sides of every ratio in the same run, and prints what it finds.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Summary { get; }

    Task Run(string[] arguments);
}
