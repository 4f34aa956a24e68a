namespace IslandDE;

/// <summary>Where an island's migrants leave and arrive. Its draws are keyed by epoch, apart from the search's own.</summary>
internal sealed class Harbour(RunSpec run, int island, Population population, Generation generation)
{
    private readonly SortedList<long, Arrivals> arrivals = [];
    private Migrant[]? last;

    public Arrivals[] Arrivals => [.. arrivals.Values];

    public Migrant[] Emigrants(long epoch) =>
        run.Migration.Topology == Topology.None
            ? []
            : Choose(atRandom: run.Migration.Emigrants == IslandDE.Emigrants.Random, epoch);

    /// <summary>What a finished island offers from then on, to its neighbours and to later stages: its best.</summary>
    public Migrant[] LastEmigrants() => last ??= run.Islands.Count == 1 ? [] : Choose(atRandom: false, 0);

    /// <summary>Puts earlier stages' members in the first places of a population that has yet to be evaluated.</summary>
    public void Inherit(Migrant[] inheritance)
    {
        foreach (var (place, migrant) in inheritance.Where(each => generation.Admits(each.Point)).Take(population.Size).Index())
        {
            migrant.Point.CopyTo(population.Layout.Point(population.Members[place]).Span);
            Count(migrant, accepted: true);
        }
    }

    public void Receive(Migrant[] immigrants, long epoch)
    {
        for (var i = 0; i < immigrants.Length; i++)
        {
            var immigrant = immigrants[i];
            var resident = run.Migration.Replace == Replacement.Worst
                ? Worst()
                : population.Members[run.SeedOf(island, Purpose.Immigration).For(epoch).For(i).Below(population.Size)];
            var accepted =
                immigrant.Fitness.Beats(resident.Fitness) && generation.Admits(immigrant.Point) && !Holds(immigrant.Point);
            if (accepted)
            {
                immigrant.Point.CopyTo(population.Layout.Point(resident).Span);
                resident.Fitness = immigrant.Fitness;
                population.Layout.ResetColumns(resident);
                population.ForgetRanks();
            }

            Count(immigrant, accepted);
        }
    }

    public void Transfer(Snapshot snapshot)
    {
        foreach (var counted in snapshot.Values(Arrivals))
        {
            arrivals[counted.Source] = counted;
        }
    }

    private Migrant[] Choose(bool atRandom, long epoch)
    {
        var candidates = atRandom ? population.Members.ToArray() : population.Ranked;
        var emigrants = new Migrant[Math.Min(run.Migration.Size, candidates.Length)];
        var seed = run.SeedOf(island, Purpose.Emigration).For(epoch);
        for (var i = 0; i < emigrants.Length; i++)
        {
            var chosen = atRandom ? i + seed.For(i).Below(candidates.Length - i) : i;
            (candidates[i], candidates[chosen]) = (candidates[chosen], candidates[i]);
            emigrants[i] = new Migrant(island, candidates[i].Fitness, generation.PointOf(candidates[i]).ToArray());
        }

        return emigrants;
    }

    private void Count(Migrant migrant, bool accepted)
    {
        var before = arrivals.GetValueOrDefault(migrant.Source);
        arrivals[migrant.Source] = new Arrivals(migrant.Source, before.Offered + 1, before.Accepted + (accepted ? 1 : 0));
    }

    private Member Worst()
    {
        var worst = population.Members[0];
        foreach (var member in population.Members)
        {
            worst = member.Beats(worst) ? worst : member;
        }

        return worst;
    }

    /// <summary>
    /// A neighbour that has stalled sends the same best point again and again, which would fill the island with clones.
    /// </summary>
    private bool Holds(double[] point)
    {
        foreach (var member in population.Members)
        {
            if (generation.PointOf(member) is var held && held[0] == point[0] && held.SequenceEqual(point))
            {
                return true;
            }
        }

        return false;
    }
}
