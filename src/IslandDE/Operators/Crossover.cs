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
    internal bool Write<TMutant>(Row trial, TMutant mutant, Member target, Box box, RandomSource random)
        where TMutant : struct, IMutant
    {
        var other = partner == default ? target : partner;
        return kind switch
        {
            Kind.Binomial => Mix(trial, mutant, other, box, new Scattered(rate, trial.Length, random)),
            Kind.Exponential => Mix(trial, mutant, other, box, new Stretch(rate, trial.Length, random)),
            _ => Mix(trial, mutant, other, box, default(Whole)),
        };
    }

    /// <summary>As <see cref="Write"/> for a binomial crossover, noting which coordinates the mutant gave.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static bool WriteBinomial<TMutant>(
        Row trial, TMutant mutant, Member target, Box box, RandomSource random, double rate, TakenCoordinates taken)
        where TMutant : struct, IMutant =>
        Mix(trial, mutant, target, box, new Noted(new Scattered(rate, trial.Length, random), taken.Masks));

    [MethodImpl(AggressiveInlining)]
    private static bool Mix<TMutant, TChoice>(Row trial, TMutant mutant, Member other, Box box, TChoice choice)
        where TMutant : struct, IMutant
        where TChoice : struct, IChoice
    {
        var (lower, upper, inside) = (box.Lower, box.Upper, Lanes.AllBitsSet);
        for (var j = 0; j < trial.Length; j += Count)
        {
            var x = Where(choice.Next(j), mutant.At(j), other.At(j));
            inside &= Vector512.GreaterThanOrEqual(x, lower.At(j)) & Vector512.LessThanOrEqual(x, upper.At(j));
            trial.Put(j, x);
        }

        return inside.AsInt64() == Vector512<long>.AllBitsSet;
    }

    private interface IChoice
    {
        /// <summary>A mask of the next eight coordinates that come from the mutant.</summary>
        Lanes Next(int index);
    }

    private readonly struct Whole : IChoice
    {
        [MethodImpl(AggressiveInlining)]
        public Lanes Next(int index) => Lanes.AllBitsSet;
    }

    /// <summary>One random word a lane decides four coordinates, 16 bits each.</summary>
    private struct Scattered : IChoice
    {
        private readonly RandomSource random;
        private readonly Vector512<long> threshold;
        private Vector512<long> untilForced;
        private Vector512<long> bits;

        [MethodImpl(AggressiveInlining)]
        public Scattered(double rate, int dimension, RandomSource random)
        {
            this.random = random;
            untilForced = Vector512.Create((long)random.Below(dimension)) - Vector512<long>.Indices;

            // The conversion saturates, so rates of 0 and 1 mean never and always.
            threshold = Vector512.Create((long)((rate - 0.5) * 18446744073709551616.0));
        }

        [MethodImpl(AggressiveInlining)]
        public Lanes Next(int index)
        {
            bits = index % (4 * Count) == 0 ? random.Bits().AsInt64() : bits << 16;
            var chosen = Vector512.LessThan(bits, threshold) | Vector512.Equals(untilForced, Vector512<long>.Zero);
            untilForced -= Vector512.Create((long)Count);
            return chosen.AsDouble();
        }
    }

    private struct Noted(Scattered choice, Row masks) : IChoice
    {
        [MethodImpl(AggressiveInlining)]
        public Lanes Next(int index)
        {
            var mask = choice.Next(index);
            masks.Put(index, mask);
            return mask;
        }
    }

    private readonly struct Stretch : IChoice
    {
        private readonly double start;
        private readonly double end;
        private readonly double wrappedEnd;

        public Stretch(double rate, int dimension, RandomSource random)
        {
            var length = 1;
            while (length < dimension && random.Chance(rate))
            {
                length++;
            }

            start = random.Below(dimension);
            end = start + length;
            wrappedEnd = end - dimension;
        }

        [MethodImpl(AggressiveInlining)]
        public Lanes Next(int index)
        {
            var j = Indices + All(index);
            return (Vector512.GreaterThanOrEqual(j, All(start)) & Vector512.LessThan(j, All(end))) | Vector512.LessThan(j, All(wrappedEnd));
        }
    }
}
