namespace IslandDE;

/// <summary>One variant on its own population, as a state machine: orders go in, an epoch passes, a report comes out.</summary>
internal sealed class Island
{
    private readonly RunSpec run;
    private readonly Variant variant;
    private readonly VariantSetup setup;
    private readonly Population population;
    private readonly Evaluator evaluator;
    private readonly Generation generation;
    private readonly Harbour harbour;
    private readonly Seat seat;
    private long generations;
    private bool stopped;

    /// <param name="run">The run that the island belongs to.</param>
    /// <param name="index">Its number in that run.</param>
    /// <param name="objective">Stands in for the run's problem, and must give the same answers.</param>
    public Island(RunSpec run, int index, Problem? objective = null)
    {
        (this.run, Index, seat) = (run, index, Seat.Of(index, run.Islands));
        (variant, setup) = run.Islands[index].Create(run.Problem.Dimension);
        variant.Random = new RandomSource(run.SeedOf(index, Purpose.Search));
        population = setup.CreatePopulation();
        evaluator = new Evaluator(run, index, seat, objective ?? run.Problem, population.TrialRows.Length);
        generation = new Generation(population, evaluator, variant.Random, setup.Repair);
        harbour = new Harbour(run, index, population, generation);
    }

    public int Index { get; }

    /// <summary>How many epochs it has worked in.</summary>
    public long Epoch { get; private set; }

    public long Evaluations => evaluator.Used;

    public long Failures => evaluator.Failures;

    /// <summary>The best point that the island itself has evaluated.</summary>
    public Migrant Best => new(Index, evaluator.Best, [.. evaluator.BestPoint]);

    private bool IsFinished =>
        stopped || evaluator.HasHandedOver || evaluator.Used >= evaluator.Budget
            || (evaluator.Used > 0 && generations >= run.Stopping.Generations);

    /// <summary>Runs one epoch. If it throws, or is cancelled, the island is in no state to be used or saved.</summary>
    public Report Advance(Orders orders, CancellationToken cancellation = default)
    {
        stopped |= orders.Stop;
        evaluator.Budget = orders.Budget;
        evaluator.Cancellation = cancellation;
        if (!IsFinished)
        {
            RunEpoch(orders, cancellation);
        }

        var (least, most) = run.Stopping.Spread is null ? (double.NaN, double.NaN) : FindValueRange();
        var emigrants = evaluator.Used == 0 ? []
            : IsFinished ? harbour.LastEmigrants()
            : seat.Width > 1 ? harbour.Emigrants(Epoch)
            : [];
        return new Report(emigrants, evaluator.Used, evaluator.Best, least, most, evaluator.TargetReachedAt > 0, IsFinished);
    }

    public IslandResult Result()
    {
        var (noiseFree, freshMean) = run.Problem.Noise == Noise.Simulated ? Remeasure() : (double.NaN, double.NaN);
        return new IslandResult(
            new IslandTotals(
                evaluator.Used, evaluator.Failures, generations, evaluator.TargetReachedAt, evaluator.Best, noiseFree),
            new PopulationMeans(ValidMembers().Count(), MeanOf(ValidMembers().Select(member => member.Fitness.Value)), freshMean),
            evaluator.Best.IsFailed ? [] : [.. evaluator.BestPoint],
            evaluator.Trace.Points,
            harbour.Arrivals)
        {
            Before = evaluator.Before,
        };
    }

    public byte[] Save() => Snapshot.Save(Transfer);

    /// <summary>Restores a new island from the snapshot of one with the same run and index.</summary>
    public void Restore(ReadOnlyMemory<byte> bytes) => Snapshot.Restore(bytes, Transfer);

    private void RunEpoch(Orders orders, CancellationToken cancellation)
    {
        // A lone island has no one to wait for, so each of its generations is an epoch.
        var end = seat.Width == 1 ? evaluator.Used + 1 : (Epoch + 1) * run.Migration.Interval;
        if (evaluator.Used == 0)
        {
            evaluator.Before = orders.Before;
            Begin(orders.Immigrants);
        }
        else
        {
            harbour.Receive(orders.Immigrants, Epoch);
        }

        while (evaluator.Used < end && !IsFinished)
        {
            cancellation.ThrowIfCancellationRequested();
            Evolve();
        }

        Epoch++;
    }

    private void Begin(Migrant[] inheritance)
    {
        setup.Initialisation.Place(
            population.Members, run.Problem.StartRange, new RandomSource(run.SeedOf(Index, Purpose.Start)));
        StartingPoints.Place(seat.IsFirst ? run.Problem.StartingPoints : [], seat.Position, seat.Width, population);
        harbour.Inherit(inheritance);
        foreach (var member in population.Members)
        {
            population.Layout.ResetColumns(member);
        }

        generation.ReevaluateMembers();
    }

    private void Evolve()
    {
        var before = evaluator.Used;
        variant.Evolve(generation);
        generation.End();
        generations++;
        if (evaluator.Used == before)
        {
            throw new InvalidOperationException(
                $"A generation of {run.Islands[Index].Kind.Name} evaluated nothing, so the run would never end.");
        }
    }

    private (double Least, double Most) FindValueRange()
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var member in population.Members)
        {
            var value = member.Fitness.IsFeasible ? member.Fitness.Value : double.NaN;
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }

        return (least, most);
    }

    /// <summary>Outside the budget: the best point without noise, and the members' mean under fresh noise.</summary>
    private (double NoiseFree, double FreshMean) Remeasure()
    {
        var problem = run.Problem;
        var fresh = new Batch(problem.Dimension, 1) { NoiseSeed = run.SeedOf(Index, Purpose.Remeasurement) };
        return (
            evaluator.Best.IsFailed
                ? double.NaN
                : new Batch(problem.Dimension, 1).EvaluateAlone(problem, evaluator.BestPoint).Value,
            MeanOf(ValidMembers().Select((member, i) => fresh.EvaluateAlone(problem, generation.PointOf(member), i).Value)));
    }

    private IEnumerable<Member> ValidMembers() =>
        population.MemberRows.Take(population.Size).Where(member => !member.Fitness.IsFailed);

    private static double MeanOf(IEnumerable<double> values)
    {
        var (sum, count) = values.Aggregate((Sum: 0.0, Count: 0), (total, value) => (total.Sum + value, total.Count + 1));
        return count == 0 ? double.NaN : sum / count;
    }

    private void Transfer(Snapshot snapshot)
    {
        snapshot.Expect(run.SeedOf(Index, Purpose.Search).Value);
        (Epoch, generations, stopped) = (snapshot.Value(Epoch), snapshot.Value(generations), snapshot.Value(stopped));
        evaluator.Transfer(snapshot);
        variant.Random.Transfer(snapshot);
        population.Transfer(snapshot);
        harbour.Transfer(snapshot);
        foreach (var memory in setup.Memories)
        {
            snapshot.Transfer(memory.AsSpan());
        }

        foreach (var archive in setup.Archives)
        {
            archive.Transfer(snapshot);
        }
    }
}
