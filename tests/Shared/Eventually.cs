using System.Diagnostics;

namespace IslandDE.Testing;

/// <summary>Waits on a condition. The limit is far beyond what a busy machine needs, and only ends a hang.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static Task Holds(Func<bool> condition, string what) => Holds(() => Task.FromResult(condition()), what);

    public static async Task Holds(Func<Task<bool>> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(50))
        {
            Assert.True(clock.Elapsed < Patience, $"Gave up waiting for {what}.");
        }
    }
}
