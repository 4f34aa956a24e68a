namespace IslandDE;

/// <summary>Where an island's migrants leave and arrive. Its draws are keyed by epoch, apart from the search's own.</summary>
internal sealed class Harbour(RunSpec run, int island, Population population, Generation generation)
{
    private readonly SortedList<long, Arrivals> arrivals = [];

    public Arrivals[] Arrivals => [.. arrivals.Values];

    public Migrant[] Emigrants(long epoch)
    {
        if (run.Islands.Count == 1 || run.Migration.Topology == Topology.None)
        {
            return [];
        }

        var atRandom = run.Migration.Emigrants == IslandDE.Emigrants.Random;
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

    public void Receive(Migrant[] immigrants, long epoch)
    {
        for (var i = 0; i < immigrants.Length; i++)
        {
            var immigrant = immigrants[i];
            var resident = run.Migration.Replace == Replacement.Worst
                ? Worst()
                : population.Members[run.SeedOf(island, Purpose.Immigration).For(epoch).For(i).Below(population.Size)];
            var accepted = immigrant.Fitness.Beats(resident.Fitness) && generation.Admits(immigrant.Point) && !Holds(immigrant.Point);
            if (accepted)
            {
                immigrant.Point.CopyTo(population.Layout.Point(resident).Span);
                resident.Fitness = immigrant.Fitness;
                population.Layout.ResetColumns(resident);
                population.ForgetRanks();
            }

            var before = arrivals.GetValueOrDefault(immigrant.Source);
            arrivals[immigrant.Source] = new Arrivals(immigrant.Source, before.Offered + 1, before.Accepted + (accepted ? 1 : 0));
        }
    }

    public void Transfer(Snapshot snapshot)
    {
        foreach (var counted in snapshot.Values(Arrivals))
        {
            arrivals[counted.Source] = counted;
        }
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

    /// <summary>A neighbour that has stalled sends the same best point again and again, which would fill the island with clones.</summary>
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
