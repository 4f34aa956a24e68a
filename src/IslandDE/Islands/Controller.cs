namespace IslandDE;

/// <summary>
/// Makes every run-wide decision, from all reports of an epoch in island order. Nothing else decides anything for a run,
/// so no result depends on which island was quicker.
/// </summary>
internal sealed class Controller
{
    /// <summary>A run gives up when this many evaluations have all failed.</summary>
    public const long HopelessAfter = 10_000;

    private readonly RunSpec run;
    private readonly Stages stages;

    // The orders for the epochs from Epoch to Epoch + Lag, by epoch modulo the length.
    private readonly Orders[][] pending;
    private readonly long[] budgets;
    private readonly int[]?[] sources;
    private int stage;
    private long stageStartsAt;
    private long evaluationsBeforeStage;
    private long improvedAt;

    public Controller(RunSpec run)
    {
        (this.run, stages) = (run, new Stages(run.Islands));
        (budgets, sources) = (new long[run.Islands.Count], new int[run.Islands.Count][]);
        stages.Divide(run.Stopping.Evaluations, 0, budgets);
        Lag = stages.Width == 1 ? 0 : run.Migration.Lag;
        pending =
            [.. Enumerable.Range(0, Lag + 1).Select(_ => Array.ConvertAll(budgets, budget => new Orders([], budget, false)))];
    }

    /// <summary>The epoch whose reports are awaited.</summary>
    public long Epoch { get; private set; }

    /// <summary>How many epochs beyond <see cref="Epoch"/> already have their orders.</summary>
    public int Lag { get; }

    public bool IsOver { get; private set; }

    public StopReason Reason { get; private set; }

    public long Evaluations { get; private set; }

    public Fitness Best { get; private set; } = Fitness.Failed;

    // Lag is 0 or 1, so it is also the mask for the remainder.
    public Orders OrdersFor(long epoch, int island) => pending[epoch & Lag][island];

    /// <param name="reports">Every island's report of <see cref="Epoch"/>.</param>
    /// <param name="outOfTime">Whether the run's wall time is up.</param>
    public void Decide(ReadOnlySpan<Report> reports, bool outOfTime = false)
    {
        // Under a lag, the reports of one more epoch come in before a new stage has had its orders.
        var (best, isStageOver) = (Best, Epoch >= stageStartsAt);
        Evaluations = 0;
        foreach (ref readonly var report in reports)
        {
            Evaluations += report.Evaluations;
            best = report.Best.Beats(best) ? report.Best : best;
            isStageOver &= report.Finished;
        }

        (improvedAt, Best) = (best.Beats(Best) ? Evaluations : improvedAt, best);
        if (Reason == StopReason.None)
        {
            Reason = FindReasonToStop(reports, isStageOver && stage == stages.Count - 1, outOfTime);
        }

        IsOver = isStageOver && Reason != StopReason.None;
        var startsStage = isStageOver && !IsOver;
        if (startsStage)
        {
            (stage, stageStartsAt, evaluationsBeforeStage) = (stage + 1, Epoch + 1 + Lag, Evaluations);
            stages.Divide(run.Stopping.Evaluations - Evaluations, stage, budgets);
        }

        var orders = pending[Epoch & Lag];
        for (var island = 0; island < orders.Length; island++)
        {
            orders[island] = new Orders([], budgets[island], Reason != StopReason.None, evaluationsBeforeStage);
        }

        var active = stages[stage];
        for (var position = 0; position < active.Length && (startsStage || active.Length > 1); position++)
        {
            var immigrants = startsStage ? InheritanceOf(active[position], reports) : ImmigrantsFor(position, active, reports);
            orders[active[position]] = orders[active[position]] with { Immigrants = immigrants };
        }

        Epoch++;
    }

    public byte[] Save() => Snapshot.Save(Transfer);

    public void Restore(ReadOnlyMemory<byte> bytes) => Snapshot.Restore(bytes, Transfer);

    private StopReason FindReasonToStop(ReadOnlySpan<Report> reports, bool isSpent, bool outOfTime)
    {
        var (least, most, reachedTarget) = (double.PositiveInfinity, double.NegativeInfinity, false);
        foreach (var island in stages[stage])
        {
            (least, most) = (Math.Min(least, reports[island].Least), Math.Max(most, reports[island].Most));
            reachedTarget |= reports[island].ReachedTarget;
        }

        var stopping = run.Stopping;
        return stopping.AtTarget && reachedTarget ? StopReason.Target
            : Best.IsFailed && (isSpent || Evaluations >= HopelessAfter) ? StopReason.NoValidValue
            : isSpent ? StopReason.Budget
            : most - least < stopping.Spread ? StopReason.Spread
            : Evaluations - improvedAt >= stopping.Stall ? StopReason.Stall
            : outOfTime ? StopReason.Time
            : StopReason.None;
    }

    private Migrant[] ImmigrantsFor(int position, int[] active, ReadOnlySpan<Report> reports)
    {
        ref var from = ref sources[active[position]];
        if (from is null || run.Migration.Topology == Topology.Random)
        {
            from = run.Migration.Topology.SourcesOf(position, active.Length, run.Seed.For(Purpose.Topology).For(Epoch));
        }

        var immigrants = new List<Migrant>();
        foreach (var source in from)
        {
            immigrants.AddRange(reports[active[source]].Emigrants);
        }

        return [.. immigrants];
    }

    private Migrant[] InheritanceOf(int island, ReadOnlySpan<Report> reports) => !run.Islands[island].Role.Inherits ? [] :
    [
        .. reports.ToArray().SelectMany(report => report.Emigrants)
            .Where(migrant => !migrant.Fitness.IsFailed)
            .OrderBy(migrant => (migrant.Fitness.Violation, migrant.Fitness.Value))
            .Take(run.Migration.Size),
    ];

    private void Transfer(Snapshot snapshot)
    {
        snapshot.Expect(run.Seed.Value);
        (Epoch, IsOver, Reason) = (snapshot.Value(Epoch), snapshot.Value(IsOver), snapshot.Value(Reason));
        (Evaluations, Best, improvedAt) = (snapshot.Value(Evaluations), snapshot.Value(Best), snapshot.Value(improvedAt));
        snapshot.Count(ref stage, stages.Count - 1);
        (stageStartsAt, evaluationsBeforeStage) = (snapshot.Value(stageStartsAt), snapshot.Value(evaluationsBeforeStage));
        snapshot.Transfer(budgets.AsSpan());
        foreach (var orders in pending)
        {
            foreach (ref var one in orders.AsSpan())
            {
                one = Orders.Transfer(snapshot, one);
            }
        }
    }
}
