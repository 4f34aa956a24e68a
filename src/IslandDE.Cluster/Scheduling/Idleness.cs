namespace IslandDE.Cluster;

/// <summary>Says why work waits, or why slots do.</summary>
internal static class Idleness
{
    /// <summary>Something that holds a job back, and that its user can change.</summary>
    public static string? Obstacle(Pool pool, Job job)
    {
        if (!pool.Workers.Exists(worker => worker.CanRun(job)))
        {
            return pool.Workers.TrueForAll(worker => worker.IsLeaving) ? "waiting for a worker to join"
                : job.Refusal ?? "it runs a program or an assembly, and no worker was started with --allow-code";
        }

        var sequential = job.Waiting > 0 || pool.FreeSlotsFor(job) == 0 ? null : pool.Attempts
            .Where(attempt => attempt.Run.Job == job && attempt.HasLent)
            .SelectMany(attempt => attempt.Run.Cell.Spec.Islands)
            .FirstOrDefault(island => island.IsSequential);
        return sequential is null
            ? null
            : $"{sequential.Kind.Name} evaluates point by point, so it leaves slots idle; more runs, "
                + "more islands or another variant would use them";
    }

    /// <summary>Why some slots have nothing to do; null if all are busy.</summary>
    public static string? Reason(Pool pool) =>
        pool.Workers.TrueForAll(worker => worker.Busy == worker.Slots) ? null
        : pool.IsDraining ? "the coordinator is stopping"
        : pool.Jobs.Count == 0 ? "no experiment is running"
        : pool.Jobs.Select(job => Obstacle(pool, job)).FirstOrDefault(obstacle => obstacle is not null) is { } found ? found
        : pool.Workers.Exists(worker => worker.Busy < worker.Slots && !pool.Jobs.Exists(worker.CanRun))
            ? "some workers may not run this experiment, or are leaving"
        : pool.Attempts.Any(attempt => attempt.HasLent)
            ? "the generations in progress have no more points to hand out; a larger population or more runs would use more slots"
        : pool.Attempts.Any(attempt => attempt.Spread is not null)
            ? "islands are waiting for each other's migrants, or there are fewer islands than slots"
        : "there are fewer runs left than slots, and their evaluations are too quick to be worth sending";
}
