namespace IslandDE.Cli.Tests;

/// <summary>Network namespaces of a test's own, which reach nothing but each other.</summary>
internal sealed class Namespaces : IDisposable
{
    private readonly List<string> names = [];

    public static void Ip(string arguments) =>
        Assert.True(RightsFactAttribute.Succeeds(["ip", .. arguments.Split(' ')]), $"ip {arguments} failed");

    /// <summary>The command that runs another inside a namespace.</summary>
    public static string[] In(string name) => ["ip", "netns", "exec", name];

    public string Add()
    {
        var name = $"islandde-{Guid.NewGuid():N}"[..20];
        Ip($"netns add {name}");
        names.Add(name);
        Ip($"-n {name} link set lo up");
        return name;
    }

    public void Dispose() => names.ForEach(name => Ip($"netns delete {name}"));
}

internal static class Rights
{
    public const string Namespaces = "ip -V >/dev/null && [ \"$(id -u)\" = 0 ] && unshare -mn true";
}
