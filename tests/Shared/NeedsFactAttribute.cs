namespace IslandDE.Testing;

/// <summary>A test that is skipped unless one of the programs is on the PATH.</summary>
internal sealed class NeedsFactAttribute : FactAttribute
{
    public NeedsFactAttribute(params string[] programs) =>
        Skip = Find(programs) is null ? $"Install {programs[0]} to run this test." : null;

    public static string Find(params string[] programs) => programs
        .SelectMany(program =>
            Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)))
        .FirstOrDefault(File.Exists);
}
