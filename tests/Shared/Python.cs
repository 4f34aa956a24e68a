namespace IslandDE.Testing;

/// <summary>A test that runs python3, and watches processes as only Linux shows them.</summary>
internal sealed class PythonFactAttribute : FactAttribute
{
    public static readonly string? Missing = OperatingSystem.IsLinux()
        && (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':').Any(
            folder => File.Exists(Path.Combine(folder, "python3")))
            ? null
            : "This needs Linux, with python3 on the PATH.";

    public PythonFactAttribute() => Skip = Missing;
}

internal sealed class PythonTheoryAttribute : TheoryAttribute
{
    public PythonTheoryAttribute() => Skip = PythonFactAttribute.Missing;
}

internal static class Processes
{
    /// <summary>Waits until the processes whose ids a file lists have ended. One that only awaits its parent has.</summary>
    public static Task AllEnd(string file)
    {
        var ids = File.ReadAllText(file).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(ids);
        return Eventually.Holds(() => !ids.Any(IsRunning), "the programs to end");
    }

    private static bool IsRunning(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }
}
