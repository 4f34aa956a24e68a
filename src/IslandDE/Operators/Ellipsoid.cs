using static IslandDE.Lane;

namespace IslandDE;

/// <summary>
/// A normal distribution that is reshaped through a factor M of its covariance, so that nothing is ever decomposed.
/// It works where the range is the unit cube. Sample i is mean + size·M·z_i, with z_i standard normal.
/// </summary>
internal sealed class Ellipsoid
{
    private readonly int dimension;
    private readonly int width;
    private readonly double[] factor;
    private readonly double[] mean;
    private readonly double[] size;

    // A row more than there are samples, for a direction that is no sample.
    private readonly double[] normals;
    private readonly double[] steps;

    public Ellipsoid(VariantSetup setup, int dimension, int samples)
    {
        (this.dimension, width) = (dimension, Padded(dimension));
        (factor, mean, size) = (setup.Memory(dimension * width, 0), setup.Memory(width, 0), setup.Memory(1, 0));
        (normals, steps) = (new double[(samples + 1) * width], new double[(samples + 1) * width]);
    }

    /// <summary>0 until it has been placed.</summary>
    public ref double Size => ref size[0];

    public Span<double> Mean => mean.AsSpan(0, dimension);

    /// <summary>The root mean square of a sample's distance from the mean, per coordinate.</summary>
    public double Radius => Size * Math.Sqrt(SquaredLength(factor) / dimension);

    /// <summary>Makes it a ball; the caller sets its <see cref="Mean"/>.</summary>
    public void Reset(double radius)
    {
        Array.Clear(factor);
        for (var k = 0; k < dimension; k++)
        {
            factor[k * width + k] = 1;
        }

        Size = radius;
    }

    public Span<double> Normal(int sample) => normals.AsSpan(sample * width, width);

    [MethodImpl(AggressiveOptimization)]
    public Folded Draw(int sample, Box range, bool folds, RandomSource random)
    {
        for (var j = 0; j < dimension; j += Count)
        {
            (random.Normals() & First(dimension - j)).CopyTo(Normal(sample)[j..]);
        }

        Stretch(sample);
        return new Folded(mean, steps, sample * width, Size, range, folds);
    }

    /// <summary>Sets a row's step to M·z.</summary>
    public void Stretch(int sample) => Combine(steps.AsSpan(sample * width, width), 0, Normal(sample)[..dimension], factor);

    /// <summary>Moves the mean by the weighted steps, and gives the same sum of the normal draws.</summary>
    public void Move(ReadOnlySpan<double> weights, Span<double> meanNormal)
    {
        Combine(meanNormal, 0, weights, steps);
        for (var j = 0; j < dimension; j++)
        {
            mean[j] += Size * meanNormal[j];
        }

        Combine(meanNormal, 0, weights, normals);
    }

    /// <summary>M ← M·(keep·I + Σ weight_i·z_i·z_iᵀ), over all rows.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Reshape(double keep, ReadOnlySpan<double> weights, Span<double> scratch)
    {
        for (var k = 0; k < dimension; k++)
        {
            for (var row = 0; row < weights.Length; row++)
            {
                scratch[row] = weights[row] * normals[row * width + k];
            }

            Combine(factor.AsSpan(k * width, width), keep, scratch[..weights.Length], steps);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static double SquaredLength(ReadOnlySpan<double> padded)
    {
        var sum = Lanes.Zero;
        for (var j = 0; j < padded.Length; j += Count)
        {
            var x = Vector512.Create(padded[j..]);
            sum = Fma(x, x, sum);
        }

        return Sum(sum);
    }

    /// <summary>
    /// into ← keep·into + Σ weight_i·row_i. Even and odd rows have a sum each, to halve the chain of additions.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Combine(Span<double> into, double keep, ReadOnlySpan<double> weights, double[] rows)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(weights.Length * width, rows.Length);

        // Two vectors at a time share each weight. If one is left over, it is computed twice.
        for (var j = 0; j < width; j += 2 * Count)
        {
            var k = Math.Min(j + Count, width - Count);
            Lanes even = Kept(into[j..]), odd = Lanes.Zero, nextEven = Kept(into[k..]), nextOdd = Lanes.Zero;
            ref var row = ref rows[0];
            foreach (var weight in weights)
            {
                (even, odd) = (odd, Fma(All(weight), Vector512.LoadUnsafe(ref row, (nuint)j), even));
                (nextEven, nextOdd) = (nextOdd, Fma(All(weight), Vector512.LoadUnsafe(ref row, (nuint)k), nextEven));
                row = ref Unsafe.Add(ref row, width);
            }

            (even + odd).CopyTo(into[j..]);
            (nextEven + nextOdd).CopyTo(into[k..]);
        }

        [MethodImpl(AggressiveInlining)]
        Lanes Kept(ReadOnlySpan<double> old) => keep == 0 ? Lanes.Zero : All(keep) * Vector512.Create(old);
    }
}
