using static IslandDE.Lane;

namespace IslandDE;

/// <summary>What becomes of a trial's coordinate that leaves the box.</summary>
public enum BoundRepair
{
    /// <summary>It is drawn again, uniformly over its range.</summary>
    Redraw,

    /// <summary>It moves to the bound.</summary>
    Clamp,

    /// <summary>It is mirrored at the bound, and clamped if it then passes the other.</summary>
    Reflect,

    /// <summary>It moves halfway from the target's coordinate to the bound.</summary>
    Midpoint,

    /// <summary>It stays outside: the box only places the first population.</summary>
    None,
}

internal static class BoundRepairs
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Apply(this BoundRepair repair, Row trial, Member target, Box box, RandomSource random)
    {
        var (lowers, uppers) = (box.Lower, box.Upper);
        for (var j = 0; j < trial.Length; j += Count)
        {
            var (x, lower, upper) = (trial.At(j), lowers.At(j), uppers.At(j));
            var bound = Clamp(x, lower, upper);
            var repaired = repair switch
            {
                BoundRepair.Redraw => Fma(random.Uniforms(), upper - lower, lower),
                BoundRepair.Reflect => bound + (bound - x),
                BoundRepair.Midpoint => (bound + target.At(j)) * All(0.5),
                _ => bound,
            };

            // The last clamp also takes back what rounding may have pushed over a bound.
            trial.Put(j, Where(Vector512.Equals(x, bound), x, Clamp(repaired, lower, upper)));
        }
    }
}
