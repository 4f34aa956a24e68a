namespace IslandDE.Cluster.Tests;

/// <summary>The real scheduler and switchboard on a real store. A crash loses the writes that were not committed yet.</summary>
internal sealed class SimulatedCoordinator
{
    public const int FrameBytes = 1500;

    private readonly World world;
    private readonly ResultStore store;
    private readonly Switchboard switchboard;
    private readonly List<StoreWrite> uncommitted = [];
    private readonly HashSet<RunKey> ended = [];
    private bool isAlive = true;

    public SimulatedCoordinator(World world, ResultStore store, Plan plan)
    {
        (this.world, this.store) = (world, store);
        Scheduler = new Scheduler(store, Write, world, new NodeOptions());
        switchboard = new Switchboard(
            Scheduler, TimeSpan.FromSeconds(8), Serilog.Core.Logger.None, () => (ulong)world.Random.NextInt64(), FrameBytes);
        Job = Scheduler.Submit(plan, "simulated");
        world.EveryTick(() => Act(() =>
        {
            switchboard.Tick();
            Scheduler.Tick();
        }));
    }

    public Scheduler Scheduler { get; }

    public Job Job { get; }

    public void Receive(Packet packet, Action<Packet> reply) => Act(() => switchboard.Receive(packet, reply));

    public void Crash() => isAlive = false;

    private bool Act(Action action)
    {
        if (isAlive)
        {
            action();
            switchboard.Flush();
        }

        return isAlive;
    }

    private void Write(StoreWrite write)
    {
        Assert.True(write is not SaveRun || ended.Add(write.Key), "A run ended twice.");
        uncommitted.Add(write);
        if (uncommitted.Count == 1)
        {
            world.After(world.Random.Next(2000), () => Act(() =>
            {
                var count = uncommitted.Count;
                store.Commit(uncommitted);
                uncommitted.Clear();
                Scheduler.Confirm(count);
            }));
        }
    }
}
