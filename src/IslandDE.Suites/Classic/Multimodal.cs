using static IslandDE.Elementary;
using static IslandDE.Lane;

namespace IslandDE.Suites;

/// <summary>Σ x_i² - 10·cos(2πx_i) + 10.</summary>
internal readonly struct Rastrigin : IFunction
{
    [MethodImpl(AggressiveInlining)]
    public double Of(Row x)
    {
        var sum = Lanes.Zero;
        for (var j = 0; j < x.Length; j += Count)
        {
            sum += Fma(CosTwoPi(x.At(j)), All(-10), x.At(j) * x.At(j)) + All(10);
        }

        return Sum(sum);
    }
}

/// <summary>20 + e - 20·exp(-0.2·sqrt(Σ x_i²/D)) - exp(Σ cos(2πx_i)/D).</summary>
internal readonly struct Ackley : IFunction
{
    public double Of(Row x)
    {
        var (squares, sines) = (Lanes.Zero, Lanes.Zero);
        for (var j = 0; j < x.Length; j += Count)
        {
            squares = Fma(x.At(j), x.At(j), squares);
            sines += SinPiSquared(x.At(j));
        }

        // cos 2a = 1 - 2·sin² a, both exponentials share one vector, and neither difference can round below 0.
        var exponents = Vector128.Create(-0.2 * Math.Sqrt(Sum(squares) / x.Length), -2 * Sum(sines) / x.Length);
        var powers = Exp(exponents.ToVector256().ToVector512()).GetLower().GetLower();
        return (20 - 20 * powers[0]) + (Math.E - Math.E * powers[1]);
    }
}

/// <summary>Σ x_i²/4000 - Π cos(x_i/√i) + 1.</summary>
internal readonly struct Griewank(int dimension) : IFunction
{
    private readonly Block scales = new([.. Enumerable.Range(1, dimension).Select(i => 1 / Math.Sqrt(i))]);

    public double Of(Row x)
    {
        var (squares, product, scale) = (Lanes.Zero, Lanes.One, scales.Row);
        for (var j = 0; j < x.Length; j += Count)
        {
            squares = Fma(x.At(j), x.At(j), squares);
            product *= Cos(x.At(j) * scale.At(j));
        }

        return Sum(squares) / 4000 - Product(product) + 1;
    }
}

/// <summary>Σ (x_i⁴ - 16x_i² + 5x_i)/D.</summary>
internal readonly struct Test2N : IFunction
{
    public double Of(Row x)
    {
        var sum = Lanes.Zero;
        for (var j = 0; j < x.Length; j += Count)
        {
            sum = Fma(Fma(Fma(x.At(j), x.At(j), -16), x.At(j), 5), x.At(j), sum);
        }

        return Sum(sum) / x.Length;
    }
}

/// <summary>s^0.25·(sin²(50·s^0.1) + 1), with s = Σ x_i².</summary>
internal readonly struct Circle : IFunction
{
    public double Of(Row x)
    {
        var s = default(Sphere).Of(x);
        var sine = Sin(50 * Pow(s, 0.1));
        return Math.Sqrt(Math.Sqrt(s)) * (sine * sine + 1);
    }
}
