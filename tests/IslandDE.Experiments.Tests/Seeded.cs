using CsCheck;

namespace IslandDE.Experiments.Tests;

internal static class Seeded
{
    public static Gen<T> OneOf<T>(params T[] items) => Gen.Int[0, items.Length - 1].Select(index => items[index]);

    /// <summary>Checks the same samples every time. CsCheck's own seed fixes only the first.</summary>
    public static void Sample<T>(Gen<T> generator, int count, Action<T> check)
    {
        var random = new PCG(1, 2026);
        for (var i = 0; i < count; i++)
        {
            check(generator.Generate(random, null, out _));
        }
    }
}
