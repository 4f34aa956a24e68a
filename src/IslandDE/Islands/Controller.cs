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

    // The orders for the epochs from Epoch to Epoch + Lag, by epoch modulo the length.
    private readonly Orders[][] pending;
    private readonly int[][] sources;
    private long improvedAt;

    public Controller(RunSpec run)
    {
        this.run = run;
        var islands = Enumerable.Range(0, run.Islands.Count);
        Lag = run.Islands.Count == 1 ? 0 : run.Migration.Lag;
        pending = [.. Enumerable.Range(0, Lag + 1).Select(_ => islands.Select(i => new Orders([], run.BudgetOf(i), false)).ToArray())];
        sources = new int[run.Islands.Count][];
    }

    /// <summary>The epoch whose reports are awaited.</summary>
    public long Epoch { get; private set; }

    /// <summary>How many epochs beyond <see cref="Epoch"/> already have their orders.</summary>
    public int Lag { get; }

    public bool IsOver { get; private set; }

    public StopReason Reason { get; private set; }

    public long Evaluations { get; private set; }

    public Fitness Best { get; private set; } = Fitness.Failed;

    public Orders OrdersFor(long epoch, int island) => pending[epoch % pending.Length][island];

    /// <param name="reports">Every island's report of <see cref="Epoch"/>.</param>
    /// <param name="outOfTime">Whether the run's wall time is up.</param>
    public void Decide(ReadOnlySpan<Report> reports, bool outOfTime = false)
    {
        var (best, finished) = (Best, true);
        Evaluations = 0;
        foreach (ref readonly var report in reports)
        {
            Evaluations += report.Evaluations;
            best = report.Best.Beats(best) ? report.Best : best;
            finished &= report.Finished;
        }

        (improvedAt, Best) = (best.Beats(Best) ? Evaluations : improvedAt, best);
        if (Reason == StopReason.None)
        {
            Reason = FindReasonToStop(reports, finished, outOfTime);
        }

        var orders = pending[Epoch % pending.Length];
        for (var island = 0; island < orders.Length; island++)
        {
            orders[island] = new Orders(ImmigrantsFor(island, reports), run.BudgetOf(island), Reason != StopReason.None);
        }

        IsOver = finished;
        Epoch++;
    }

    public byte[] Save() => Snapshot.Save(Transfer);

    public void Restore(ReadOnlyMemory<byte> bytes) => Snapshot.Restore(bytes, Transfer);

    private StopReason FindReasonToStop(ReadOnlySpan<Report> reports, bool finished, bool outOfTime)
    {
        var (least, most, reachedTarget) = (double.PositiveInfinity, double.NegativeInfinity, false);
        foreach (ref readonly var report in reports)
        {
            (least, most) = (Math.Min(least, report.Least), Math.Max(most, report.Most));
            reachedTarget |= report.ReachedTarget;
        }

        var stopping = run.Stopping;
        return stopping.AtTarget && reachedTarget ? StopReason.Target
            : Best.IsFailed && (finished || Evaluations >= HopelessAfter) ? StopReason.NoValidValue
            : finished ? StopReason.Budget
            : most - least < stopping.Spread ? StopReason.Spread
            : Evaluations - improvedAt >= stopping.Stall ? StopReason.Stall
            : outOfTime ? StopReason.Time
            : StopReason.None;
    }

    private Migrant[] ImmigrantsFor(int island, ReadOnlySpan<Report> reports)
    {
        if (reports.Length == 1)
        {
            return [];
        }

        if (sources[island] is null || run.Migration.Topology == Topology.Random)
        {
            sources[island] = run.Migration.Topology.SourcesOf(island, reports.Length, run.Seed.For(Purpose.Topology).For(Epoch));
        }

        var immigrants = new List<Migrant>();
        foreach (var source in sources[island])
        {
            immigrants.AddRange(reports[source].Emigrants);
        }

        return [.. immigrants];
    }

    private void Transfer(Snapshot snapshot)
    {
        snapshot.Expect(run.Seed.Value);
        (Epoch, IsOver, Reason) = (snapshot.Value(Epoch), snapshot.Value(IsOver), snapshot.Value(Reason));
        (Evaluations, Best, improvedAt) = (snapshot.Value(Evaluations), snapshot.Value(Best), snapshot.Value(improvedAt));
        foreach (var orders in pending)
        {
            foreach (ref var one in orders.AsSpan())
            {
                one = Orders.Transfer(snapshot, one);
            }
        }
    }
}
