namespace IslandDE.Cluster;

/// <summary>
/// Every decision of the coordinator. It knows nothing of Akka, threads or sockets: events come in one at a time,
/// and messages and writes go out, so a simulation drives it as well as the actor does.
/// </summary>
internal sealed class Scheduler
{
    private readonly Pool pool;
    private readonly Ledger ledger;
    private readonly Lending lending;
    private readonly Placement placement;
    private readonly Supervision supervision;
    private bool hasReturnedRuns;
    private long ticks;

    /// <param name="reader">The store, to read what has been committed.</param>
    /// <param name="write">Passes a write to whoever commits it, in order, and then calls <see cref="Confirm"/>.</param>
    /// <param name="time">The clock.</param>
    /// <param name="options">For the log.</param>
    public Scheduler(ResultStore reader, Action<StoreWrite> write, TimeProvider time, NodeOptions options)
    {
        pool = new Pool(time, options.Log, isCluster: options.Network.Listen is not null);
        ledger = new Ledger(reader, write);
        lending = new Lending(pool);
        placement = new Placement(pool, new Launcher(pool, reader));
        supervision = new Supervision(pool, ledger, lending, Review);
    }

    /// <summary>Whether nothing is running and everything is committed.</summary>
    public bool IsAtRest => pool.Attempts.Count == 0 && ledger.Uncommitted == 0;

    public ClusterStatus Status() => StatusReport.Of(pool);

    /// <summary>Takes up the plan's runs that the store lacks. Submitting a plan that is running changes nothing.</summary>
    public Job Submit(Plan plan, string name)
    {
        if (pool.Jobs.Find(running => running.Plan.Id == plan.Id) is not { } job)
        {
            // A newcomer starts level with the others, so that it gets its share and no more.
            job = new Job(plan, name, ledger.Store)
            {
                StartedAt = pool.Now,
                Usage = pool.Jobs.Min(other => (double?)other.Usage) ?? 0,
            };
            pool.Jobs.Add(job);
            pool.Announce(
                EventKind.Experiment, $"Began {name}: {Spelling.Count(job.Waiting)} of {Spelling.Count(job.Total)} runs to do");
            Review(job);
            FillAll();
        }

        return job;
    }

    /// <summary>Ends a job's evaluations at once. What it has committed stays.</summary>
    public void Cancel(string id)
    {
        if (pool.Jobs.Find(job => job.Plan.Id == id) is { } job)
        {
            pool.Attempts.Where(attempt => attempt.Run.Job == job).ToList().ForEach(attempt => supervision.Release(attempt));
            Remove(job, ExperimentState.Cancelled);
            FillAll();
        }
    }

    /// <summary>Starts nothing more, and asks for a checkpoint of everything that runs.</summary>
    public void Drain()
    {
        pool.IsDraining = true;
        pool.Attempts.ToList().ForEach(attempt => supervision.Recall(attempt, isUrgent: true));
    }

    /// <summary>Gives up on whatever a drain is still waiting for.</summary>
    public void ReleaseAll() => pool.Attempts.ToList().ForEach(attempt => supervision.Release(attempt));

    public WorkerHandle Join(Hello hello, Action<ToWorker> send)
    {
        var worker = new WorkerHandle(hello, send);
        pool.Workers.Add(worker);
        pool.Announce(
            EventKind.WorkerJoined, $"Worker {worker.Name} joined with {worker.Slots} {(worker.Slots == 1 ? "slot" : "slots")}");
        Fill(worker);
        return worker;
    }

    public void Lose(WorkerHandle worker, string reason)
    {
        var hadLeft = worker.IsLeaving;
        worker.IsLeaving = true;
        pool.Workers.Remove(worker);
        pool.Totals.WorkersLost += hadLeft ? 0 : 1;
        pool.Totals.Evaluations += worker.Throughput.Total;
        pool.Announce(
            hadLeft ? EventKind.WorkerLeft : EventKind.WorkerLost,
            hadLeft ? $"Worker {worker.Name} left" : $"Lost worker {worker.Name}: {reason}");
        var running = hadLeft ? [] : worker.Parts.Take(worker.Slots).Select(part => part.Attempt).ToList();
        AttemptsOn(worker).ForEach(attempt => supervision.Lose(attempt, running.Contains(attempt)));
        worker.Loans.ToList().ForEach(loan => supervision.Lose(loan, isSuspect: !hadLeft));
        FillAll();
    }

    public void Receive(WorkerHandle worker, ToCoordinator message)
    {
        if (message.LeaveAsked is not null)
        {
            worker.IsLeaving = true;
            AttemptsOn(worker).ForEach(attempt => supervision.Recall(attempt, isUrgent: true));
        }
        else if (pool.Parts.TryGetValue(message.Ticket, out var part) && part.Worker == worker)
        {
            supervision.Receive(part, message);
            foreach (var sibling in pool.Attempts.Contains(part.Attempt) || part.Attempt.Spread is null ? [] : part.Attempt.Parts)
            {
                Fill(sibling.Worker);
            }
        }
        else if (lending.Find(message.Ticket) is { } loan && loan.Worker == worker)
        {
            supervision.Receive(loan, message);
        }

        FillIfRunsReturned();
        Fill(worker);
    }

    /// <summary>So many more writes are committed.</summary>
    public void Confirm(int writes)
    {
        ledger.Confirm(writes);
        FillIfRunsReturned();
    }

    /// <summary>To be called every <see cref="Link.TickLength"/>.</summary>
    public void Tick()
    {
        ticks++;
        pool.Workers.ForEach(worker => worker.Throughput.Tick());
        foreach (var attempt in pool.Attempts.Where(
            attempt => attempt.Parts[0].Worker.Parts.IndexOf(attempt.Parts[0]) < attempt.Parts[0].Worker.Slots))
        {
            attempt.Charge(Math.Max(attempt.Charged, pool.SecondsSince(attempt.StartedAt) * attempt.Parts.Count));
            supervision.SaveBest(attempt.Run);
        }

        placement.FindMisplaced().ForEach(attempt => supervision.Recall(attempt, isUrgent: false));
        FillAll();
        foreach (var job in ticks % 8 == 0 ? pool.Jobs : [])
        {
            if (Idleness.Obstacle(pool, job) is { } obstacle && job.Notices.Add(obstacle))
            {
                pool.Announce(EventKind.Notice, $"{job.Name}: {obstacle}");
            }
        }
    }

    private static List<Attempt> AttemptsOn(WorkerHandle worker) => [.. worker.Parts.Select(part => part.Attempt).Distinct()];

    private void FillIfRunsReturned()
    {
        if (hasReturnedRuns)
        {
            FillAll();
        }
    }

    private void FillAll()
    {
        hasReturnedRuns = false;
        placement.FillAll();
        pool.Workers.ForEach(Fill);
    }

    /// <summary>Whole runs come before single points, since they need no network.</summary>
    private void Fill(WorkerHandle worker)
    {
        placement.Fill(worker);
        lending.Fill(worker);
        if (worker is { IsLeaving: true, IsDismissed: false, Parts: [], Loans: [] })
        {
            worker.IsDismissed = true;
            worker.Send(new ToWorker { Dismiss = new Dismiss() });
        }
    }

    private void Review(Job job)
    {
        hasReturnedRuns |= job.HasReturnedRuns;
        if (job.Ended == job.Total && pool.Jobs.Contains(job))
        {
            Remove(job, ExperimentState.Done);
        }
    }

    private void Remove(Job job, ExperimentState state)
    {
        pool.Jobs.Remove(job);
        pool.Workers.ForEach(worker => worker.Forget(job));
        pool.Announce(EventKind.Experiment, $"{(state == ExperimentState.Done ? "Finished" : "Cancelled")} {job.Name}");
        ledger.WhenCommitted(() => job.Completion.SetResult(state));
    }
}
