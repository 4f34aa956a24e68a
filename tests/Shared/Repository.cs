namespace IslandDE.Testing;

/// <summary>The checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>Official data and reference values, which the repository may not hold; null if not given.</summary>
    public static string? Reference { get; } =
        Environment.GetEnvironmentVariable("ISLANDDE_REFERENCE") is { } folder && Directory.Exists(folder)
            ? Path.GetFullPath(folder)
            : null;

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "IslandDE.sln")) ? folder.FullName : FindRoot(folder.Parent);
}

/// <summary>A test that needs <see cref="Repository.Reference"/>.</summary>
internal sealed class ReferenceFactAttribute : FactAttribute
{
    public const string Why = "Set ISLANDDE_REFERENCE to the folder with the official data and reference values.";

    public ReferenceFactAttribute() => Skip = Repository.Reference is null ? Why : null;
}

internal sealed class ReferenceTheoryAttribute : TheoryAttribute
{
    public ReferenceTheoryAttribute() => Skip = Repository.Reference is null ? ReferenceFactAttribute.Why : null;
}
