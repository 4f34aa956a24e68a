using static IslandDE.Lane;

namespace IslandDE;

/// <summary>Which of a trial's coordinates come from the mutant. The others come from its target, or from a partner.</summary>
public readonly struct Crossover
{
    private readonly double rate;
    private readonly Member partner;
    private readonly Kind kind;

    private Crossover(Kind kind, double rate, Member partner = default)
    {
        this.kind = kind;
        this.rate = rate;
        this.partner = partner;
    }

    private enum Kind
    {
        None,
        Binomial,
        Exponential,
    }

    /// <summary>The trial is the mutant.</summary>
    public static Crossover None => default;

    /// <summary>Each coordinate with probability <paramref name="rate"/>, and one drawn coordinate for certain.</summary>
    public static Crossover Binomial(double rate) => new(Kind.Binomial, rate);

    /// <summary>From a drawn coordinate on, wrapping round, for as long as draws stay below <paramref name="rate"/>.</summary>
    public static Crossover Exponential(double rate) => new(Kind.Exponential, rate);

    /// <summary>The same crossover, with <paramref name="other"/> in the target's place.</summary>
    public Crossover With(Member other) => new(kind, rate, other);

    /// <summary>Writes the trial, and says whether it lies inside <paramref name="box"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    internal bool Write<TMutant>(Row trial, in TMutant mutant, Member target, Box box, RandomSource random)
        where TMutant : struct, IMutant
    {
        var other = partner == default ? target : partner;
        return kind switch
        {
            Kind.Binomial => WriteBinomial(trial, mutant, other, box, random, rate, masks: default),
            Kind.Exponential => WriteExponential(trial, mutant, other, box, random, rate),
            _ => WriteWhole(trial, mutant, box),
        };
    }

    /// <summary>Notes in <paramref name="masks"/>, unless that is empty, which coordinates the mutant gave.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static unsafe bool WriteBinomial<TMutant>(
        Row trial, in TMutant mutant, Member other, Box box, RandomSource random, double rate, Row masks)
        where TMutant : struct, IMutant =>
        WriteChosen(trial.Start, mutant, other, box, rate, forced: random.Below(trial.Length), ref random.Generator, masks.Start);

    /// <summary>
    /// A random word decides four coordinates, 16 bits each. This calls nothing, so all it needs stays in registers.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static unsafe bool WriteChosen<TMutant>(
        double* trial, in TMutant recipe, Member other, Box box, double rate, int forced, ref Xoshiro generator, double* masks)
        where TMutant : struct, IMutant
    {
        // The conversion saturates, so rates of 0 and 1 mean never and always.
        var threshold = Vector512.Create((long)((rate - 0.5) * 18446744073709551616.0));
        var untilForced = Vector512.Create((long)forced) - Vector512<long>.Indices;
        var (mutant, lower, upper, inside) = (recipe, box.Lower, box.Upper, Lanes.AllBitsSet);
        for (var j = 0; j < lower.Length;)
        {
            var (bits, end) = (generator.Next().AsInt64(), Math.Min(j + 4 * Count, lower.Length));
            do
            {
                var chosen =
                    (Vector512.LessThan(bits, threshold) | Vector512.Equals(untilForced, Vector512<long>.Zero)).AsDouble();
                inside &= Put(new Row(trial, lower.Length), j, Where(chosen, mutant.At(j), other.At(j)), lower, upper);
                if (masks is not null)
                {
                    chosen.Store(masks + j);
                }

                (bits, untilForced) = (bits << 16, untilForced - Vector512.Create((long)Count));
            }
            while ((j += Count) < end);
        }

        return IsFull(inside);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static bool WriteExponential<TMutant>(
        Row trial, in TMutant mutant, Member other, Box box, RandomSource random, double rate)
        where TMutant : struct, IMutant
    {
        var length = 1;
        while (length < trial.Length && random.Chance(rate))
        {
            length++;
        }

        var start = random.Below(trial.Length);
        var (lower, upper, inside) = (box.Lower, box.Upper, Lanes.AllBitsSet);
        for (var j = 0; j < trial.Length; j += Count)
        {
            var chosen = Vector512.AndNot(First(start + length - j), First(start - j)) | First(start + length - trial.Length - j);
            inside &= Put(trial, j, Where(chosen, mutant.At(j), other.At(j)), lower, upper);
        }

        return IsFull(inside);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static bool WriteWhole<TMutant>(Row trial, in TMutant recipe, Box box)
        where TMutant : struct, IMutant
    {
        var (mutant, lower, upper, inside) = (recipe, box.Lower, box.Upper, Lanes.AllBitsSet);
        for (var j = 0; j < trial.Length; j += Count)
        {
            inside &= Put(trial, j, mutant.At(j), lower, upper);
        }

        return IsFull(inside);
    }

    /// <summary>Stores eight coordinates, and gives a mask of those within their bounds.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes Put(Row trial, int index, Lanes x, Row lower, Row upper)
    {
        var inside = Vector512.GreaterThanOrEqual(x, lower.At(index)) & Vector512.LessThanOrEqual(x, upper.At(index));
        trial.Put(index, x);
        return inside;
    }

    [MethodImpl(AggressiveInlining)]
    private static bool IsFull(Lanes mask) => mask.AsInt64() == Vector512<long>.AllBitsSet;
}
