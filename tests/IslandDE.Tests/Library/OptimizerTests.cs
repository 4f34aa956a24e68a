namespace IslandDE.Tests.Library;

public class OptimizerTests
{
    public static readonly (double, double)[] Square = [(-5, 5), (-5, 5)];

    public static readonly Algorithm Mixed = Algorithm
        .Islands(Algorithm.Named("de").With("population", 20).With("count", 2), "l-shade", "mde")
        .With("interval", 200);

    public static double Sphere(ReadOnlySpan<double> x) => x[0] * x[0] + x[1] * x[1];

    [Fact]
    public void One_line_finds_a_minimum()
    {
        var best = Optimizer.Minimize(x => (x[0] - 1) * (x[0] - 1) + Math.Abs(x[1] + 2) + 3, [(-5, 5), (-5, 5)]);
        Assert.Equal(3, best.Value, 1e-8);
        Assert.Equal(1, best["x1"], 1e-4);
        Assert.Equal(-2, best.Point[1], 1e-8);
        Assert.Equal((20_000, StopReason.Budget, true), (best.Evaluations, best.StopReason, best.IsFeasible));
    }

    [Fact]
    public void Every_kind_of_variable_reaches_the_objective_and_the_result_in_its_own_units()
    {
        Variable[] variables =
        [
            Variable.Whole("k", -2.5, 7), Variable.LogScaled("gain", 1e-9, 1), Variable.Choice("size", 8, 12, 20),
            Variable.Choice("mode", "slow", "very fast"), Variable.Fixed("g", 9.81), Variable.LogScaled("n", 1, 1e6, whole: true),
        ];
        var seen = new List<double[]>();
        var best = Optimizer.Maximize(
            x =>
            {
                seen.Add(x.ToArray());
                return x[0] - Math.Abs(Math.Log10(x[1]) + 7) - Math.Abs(x[2] - 11) + x[3] + x[4] - Math.Abs(Math.Log(x[5] / 30));
            },
            variables,
            new SearchOptions { Evaluations = 30_000, Algorithm = Mixed });
        Assert.Equal(7 - 1 + 1 + 9.81, best.Value, 1e-6);
        Assert.Equal((7, 12, "very fast", 9.81, 30), (best["k"], best["size"], best.TextOf("mode"), best["g"], best["n"]));
        Assert.Equal(1e-7, best["gain"], 1e-12);
        Assert.Contains("mode = \"very fast\"", best.ToString());
        Assert.Equal(Enumerable.Range(-2, 10).Select(k => (double)k), seen.Select(x => x[0]).Distinct().Order());
        Assert.All(
            seen,
            x => Assert.True(x is [_, >= 1e-9 and <= 1, 8 or 12 or 20, 0 or 1, 9.81, >= 1 and <= 1e6] && double.IsInteger(x[5])));
    }

    [Fact]
    public void The_ends_of_an_integer_range_are_drawn_as_often_as_the_middle()
    {
        var counts = new int[3];
        var sampling = new SearchOptions { Evaluations = 9000, Algorithm = Algorithm.Named("de").With("population", 9000) };
        Optimizer.Minimize(x => counts[(int)x[0]]++, [Variable.Whole("k", 0, 2)], sampling);
        Assert.All(counts, count => Assert.InRange(count, 2800, 3200));
    }

    [Fact]
    public void Inequalities_and_equalities_hold_at_the_result()
    {
        Constraint[] constraints =
            [Constraint.EqualTo(x => x[0] + x[1], 2, 1e-3), Constraint.AtLeast(x => x[0], 1.5), Constraint.AtMost(x => x[1], 4)];
        var best = Optimizer.Minimize(
            Sphere, Square, new SearchOptions { Constraints = constraints, Algorithm = Mixed, Evaluations = 40_000 });
        Assert.True(best.IsFeasible);
        Assert.Equal(1.5 * 1.5 + 0.499 * 0.499, best.Value, 1e-5);
    }

    [Fact]
    public void Each_stop_says_that_it_fired()
    {
        Assert.Equal(StopReason.Spread, Optimizer.Minimize(Sphere, Square, new SearchOptions { StopAtSpread = 1e-3 }).StopReason);
        Assert.Equal(StopReason.Stall, Optimizer.Minimize(_ => 1, Square, new SearchOptions { StopAfterStall = 500 }).StopReason);
        Assert.Equal(
            StopReason.Time, Optimizer.Minimize(Sphere, Square, new SearchOptions { StopAfterTime = TimeSpan.Zero }).StopReason);
        var good = Optimizer.Maximize(x => 10 - Sphere(x), Square, new SearchOptions { StopAtValue = 9.999 });
        Assert.True(good is { StopReason: StopReason.Target, Value: >= 9.999, Evaluations: < 20_000 });
        var none = Optimizer.Minimize(_ => double.NaN, Square, new SearchOptions { Evaluations = 1_000_000 });
        Assert.True(none is
        {
            StopReason: StopReason.NoValidValue, Value: double.NaN, IsFeasible: false, Point: [], FailedEvaluations: < 20_000,
        });
    }

    [Fact]
    public void Starting_points_are_evaluated_in_the_first_populations()
    {
        double[][] guesses = [[1, 2], [3, 4], [0.125, -5], [5, 0], [-1, -1]];
        var seen = new List<double[]>();
        var options = new SearchOptions { StartingPoints = guesses, Algorithm = Mixed, Evaluations = 8 };
        Optimizer.Minimize(x => Sphere(Keep(x.ToArray())), [Variable.Real("x", -5, 5), Variable.Whole("k", -5, 5)], options);
        Assert.All(guesses, guess => Assert.Contains(guess, seen));

        double[] Keep(double[] point)
        {
            seen.Add(point);
            return point;
        }
    }

    [Fact]
    public void Threads_and_batches_change_no_bit()
    {
        var options = new SearchOptions { Algorithm = Mixed, Evaluations = 3003 };
        var expected =
            Optimizer.Minimize(Sphere, Square, options with { Constraints = [Constraint.AtLeast(x => x[0], 1)] }).ToString();
        var batched = new BatchedSphere();
        Assert.Equal(
            expected,
            Optimizer.Minimize(Sphere, Square, options with { Threads = 3, Constraints = [Constraint.AtLeast(x => x[0], 1)] })
                .ToString());
        Assert.Equal(expected, Optimizer.Solve(batched, options).ToString());
        Assert.True(batched.Largest >= 20);
        Assert.Equal(expected, Optimizer.Solve(batched, options with { Threads = 8 }).ToString());
    }

    [Fact]
    public void Eight_threads_evaluate_eight_points_at_once()
    {
        using var together = new Barrier(8);
        var options =
            new SearchOptions { Threads = 8, Evaluations = 32, Algorithm = Algorithm.Named("de").With("population", 16) };
        Assert.Equal(
            0,
            Optimizer.Minimize(_ =>
                together.SignalAndWait(Eventually.Patience) ? 0 : double.NaN, Square, options).FailedEvaluations);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_objectives_exception_comes_out_unchanged(int threads) => Assert.Throws<DivideByZeroException>(
        () =>
            Optimizer.Minimize(
                x => x[0] > 4 ? throw new DivideByZeroException() : 0, Square, new SearchOptions { Threads = threads }));

    [Fact]
    public void All_mistakes_in_the_options_come_at_once()
    {
        var options = new SearchOptions
        {
            Algorithm = Algorithm.Islands(Algorithm.Named("de").With("popsze", 50)).With("topology", "knot"),
            Evaluations = 0,
            Threads = -1,
            StartingPoints = [[1], [1, 6]],
        };
        var message = Assert.Throws<ArgumentException>(() => Optimizer.Minimize(Sphere, Square, options)).Message;
        string[] expected = ["\"population\"", "topology = \"knot\"", "Evaluations = 0", "Threads = -1", "must have 2 values",
            "x2 = 6 is not allowed"];
        Assert.All(expected, part => Assert.Contains(part, message));
        Assert.Contains("\"l-shade\"", Assert.Throws<ArgumentException>(() => Algorithm.Named("lshad")).Message);
        Assert.Contains(
            "x2 = [5, 1] is not allowed",
            Assert.Throws<ArgumentException>(() => Optimizer.Minimize(Sphere, [(0, 1), (5, 1)])).Message);
        Assert.Contains(
            "appears twice",
            Assert.Throws<ArgumentException>(() =>
                Optimizer.Minimize(Sphere, [Variable.Fixed("a", 1), Variable.Fixed("a", 2)])).Message);
    }

    private sealed class BatchedSphere() : BatchObjective(Variable.Real("x1", -5, 5), Variable.Real("x2", -5, 5))
    {
        public int Largest { get; private set; }

        public override int ConstraintCount => 1;

        public override void Evaluate(ReadOnlySpan<double> points, Span<double> values, Span<double> constraints)
        {
            Largest = Math.Max(Largest, values.Length);
            for (var i = 0; i < values.Length; i++)
            {
                (values[i], constraints[i]) = (Sphere(points[(2 * i)..]), 1 - points[2 * i]);
            }
        }
    }
}
