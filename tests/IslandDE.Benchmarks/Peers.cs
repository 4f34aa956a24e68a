using System.Diagnostics;

namespace IslandDE.Benchmarks;

/// <summary>Builds and calls the drivers in tests/peers.</summary>
internal static class Peers
{
    public static string Python => Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";

    /// <summary>What a program prints; it must succeed.</summary>
    public static string Output(params string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true });
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{string.Join(' ', command)} failed; see tests/peers/README.md.");
    }

    public static string Compile(Scratch scratch, string name, params string[] libraries)
    {
        var source = Repository.PathOf($"tests/peers/{name}.cpp");
        Output(["g++", "-O3", "-march=native", "-std=c++17", source, "-o", scratch[name], .. libraries]);
        return scratch[name];
    }

    public static string Pagmo(Scratch scratch, string name) =>
        Compile(scratch, name, "-lpagmo", "-lboost_serialization", "-ltbb", "-pthread");
}
