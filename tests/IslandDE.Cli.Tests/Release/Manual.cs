using System.Text.RegularExpressions;

namespace IslandDE.Cli.Tests;

/// <summary>The README and the pages under docs.</summary>
internal static partial class Manual
{
    public static IEnumerable<string> Pages =>
        Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order()
            .Prepend("README.md");

    public static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    /// <summary>The text of a page's code blocks in one language.</summary>
    public static List<string> Blocks(string page, string language) =>
        [.. Block().Matches(Read(page)).Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value)];

    public static TheoryData<string> PagesWith(string language) => [.. Pages.Where(page => Blocks(page, language).Count > 0)];

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
