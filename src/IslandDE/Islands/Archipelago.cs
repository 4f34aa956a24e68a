namespace IslandDE;

/// <summary>A run whose islands and controller are all in one place, and take turns on the caller's thread.</summary>
internal sealed class Archipelago
{
    private readonly Island[] islands;
    private readonly Report[] reports;

    /// <param name="run">The run.</param>
    /// <param name="checkpoint">Where to go on from; null starts afresh.</param>
    /// <param name="objectiveOf">Gives an island a stand-in for the run's problem.</param>
    public Archipelago(RunSpec run, Checkpoint? checkpoint = null, Func<int, Problem>? objectiveOf = null)
    {
        Controller = new Controller(run);
        islands = [.. Enumerable.Range(0, run.Islands.Count).Select(index => new Island(run, index, objectiveOf?.Invoke(index)))];
        reports = new Report[islands.Length];
        if (checkpoint is not null)
        {
            if (checkpoint.Islands.Length != islands.Length)
            {
                throw new InvalidDataException("The snapshot cannot be read: it belongs to another run.");
            }

            Controller.Restore(checkpoint.Controller);
            Array.ForEach(islands, island => island.Restore(checkpoint.Islands[island.Index]));
        }
    }

    public Controller Controller { get; }

    public IReadOnlyList<Island> Islands => islands;

    public bool IsOver => Controller.IsOver;

    /// <summary>Runs one epoch of every island, and then the controller.</summary>
    public void Advance(bool outOfTime = false, CancellationToken cancellation = default)
    {
        foreach (var island in islands)
        {
            reports[island.Index] = island.Advance(Controller.OrdersFor(Controller.Epoch, island.Index), cancellation);
        }

        Controller.Decide(reports, outOfTime);
    }

    public RunResult Finish()
    {
        while (!IsOver)
        {
            Advance();
        }

        return new RunResult(Controller.Reason, Array.ConvertAll(islands, island => island.Result()));
    }

    public Checkpoint Save() => new(Controller.Save(), Array.ConvertAll(islands, island => island.Save()));
}
