namespace IslandDE;

/// <summary>
/// The only way from an island to its objective. It keeps the budget, the best point, the target and the trace.
/// </summary>
internal sealed class Evaluator(RunSpec run, int island, Seat seat, Problem problem, int largestBatch)
{
    private readonly Batch batch = new(problem.Dimension, largestBatch) { NoiseSeed = run.SeedOf(island, Purpose.Noise) };

    public Problem Problem => problem;

    public long Budget { get; set; }

    /// <summary>How many evaluations the run made before this island's stage.</summary>
    public long Before { get; set; }

    /// <summary>Whether a later stage would take what this island leaves of its budget.</summary>
    public bool HasSuccessor => !seat.IsLast;

    public bool HasHandedOver { get; set; }

    public long Used { get; private set; }

    public long Failures { get; private set; }

    /// <summary>The evaluation that first reached the target; 0 if none has.</summary>
    public long TargetReachedAt { get; private set; }

    public Fitness Best { get; private set; } = Fitness.Failed;

    public double[] BestPoint { get; } = new double[problem.Dimension];

    public Trace Trace { get; } = new();

    public double Progress => (double)Used / Budget;

    public CancellationToken Cancellation
    {
        set => batch.Cancellation = value;
    }

    /// <summary>Evaluates as many of the rows as the budget allows. The rest keep the fitness they had.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Evaluate(Member[] rows, int first, int count)
    {
        count = (int)Math.Min(count, Budget - Used);
        if (count <= 0)
        {
            return;
        }

        batch.Load(rows, first, count, Used);
        problem.Evaluate(batch);
        var values = batch.Values;
        var violations = batch.Violations;
        var best = Best;
        var trials = rows.AsSpan(first, values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            i = TakeOrdinary(trials, values, violations, i, best.IsFeasible ? best.Value : double.NaN);
            if (i == values.Length)
            {
                break;
            }

            var fitness = new Fitness(values[i], violations[i]);
            trials[i].Fitness = fitness;
            if (fitness.IsFailed)
            {
                Failures++;
            }
            else if (fitness.Beats(best))
            {
                Improve(best = fitness, batch[i], Used + i + 1);
            }
        }

        Used += count;
    }

    public void Transfer(Snapshot snapshot)
    {
        (Budget, Used, Failures) = (snapshot.Value(Budget), snapshot.Value(Used), snapshot.Value(Failures));
        (TargetReachedAt, Best) = (snapshot.Value(TargetReachedAt), snapshot.Value(Best));
        (Before, HasHandedOver) = (snapshot.Value(Before), snapshot.Value(HasHandedOver));
        snapshot.Transfer(BestPoint.AsSpan());
        Trace.Transfer(snapshot);
    }

    /// <summary>Nearly every point is feasible and no new best. This gives those their fitness, and stops at any other.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int TakeOrdinary(Span<Member> trials, Span<double> values, Span<double> violations, int i, double best)
    {
        for (; (uint)i < (uint)values.Length && values[i] >= best && BitConverter.DoubleToInt64Bits(violations[i]) == 0; i++)
        {
            trials[i].Fitness = Fitness.Feasible(values[i]);
        }

        return i;
    }

    private void Improve(Fitness fitness, Row point, long evaluation)
    {
        Best = fitness;
        point.Span.CopyTo(BestPoint);
        Trace.Record(evaluation, Before + (evaluation - 1) * seat.Width + seat.Position + 1, fitness);
        if (TargetReachedAt == 0 && fitness.IsFeasible && fitness.Value - problem.Optimum <= run.Stopping.Target)
        {
            TargetReachedAt = evaluation;
        }
    }
}
