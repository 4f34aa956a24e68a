using System.Diagnostics;

namespace IslandDE;

/// <summary>Drives one run for <see cref="Optimizer"/>: progress, the clock, cancellation, saving and resuming.</summary>
internal sealed class Search
{
    // A cancelled island cannot be saved, so a state is kept in advance,
    // with this many times as long between saves as one takes.
    private const int WorkPerSave = 50;

    private readonly RunSpec run;
    private readonly SearchOptions options;
    private readonly Archipelago archipelago;
    private readonly ulong fingerprint;

    /// <exception cref="InvalidDataException">The state to resume is damaged, or of another search.</exception>
    public Search(RunSpec run, SearchOptions options)
    {
        (this.run, this.options, fingerprint) = (run, options, FingerprintOf(run, options));
        var saved = options.Resume is null
            ? null
            : Checkpoint.FromBytes(Snapshot.Restore(options.Resume, snapshot => Transfer(snapshot, null)));
        archipelago = new Archipelago(run, saved);
    }

    public long Evaluations => archipelago.Islands.Sum(island => island.Evaluations);

    public long Budget => run.Stopping.Evaluations;

    public Solution Finish(CancellationToken cancellation)
    {
        var (clock, progress) = (Stopwatch.StartNew(), new SearchProgress(this));
        var (state, nextSave) = (options.Resume, TimeSpan.Zero);
        while (!archipelago.IsOver)
        {
            if (cancellation.IsCancellationRequested)
            {
                return Describe(StopReason.Cancelled, Save());
            }

            if (cancellation.CanBeCanceled && clock.Elapsed is var now && now >= nextSave)
            {
                state = Save();
                nextSave = now + (clock.Elapsed - now) * WorkPerSave;
            }

            try
            {
                archipelago.Advance(run.Stopping.Time is { } limit && clock.Elapsed >= limit, cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                return Describe(StopReason.Cancelled, state);
            }

            options.Progress?.Invoke(progress);
        }

        return Describe(archipelago.Controller.Reason);
    }

    public Solution Describe(StopReason reason, byte[]? state = null)
    {
        var best = archipelago.Islands.Select(island => island.Best)
            .Aggregate((first, other) => other.Fitness.Beats(first.Fitness) ? other : first);
        return new Solution((OwnProblem)run.Problem, best.Fitness, best.Point)
        {
            Evaluations = Evaluations,
            FailedEvaluations = archipelago.Islands.Sum(island => island.Failures),
            StopReason = reason,
            State = state,
        };
    }

    public byte[] Save() => Snapshot.Save(snapshot => Transfer(snapshot, archipelago.Save().ToBytes()));

    /// <summary>All that shapes the search and that can be seen from outside the user's code.</summary>
    private static ulong FingerprintOf(RunSpec run, SearchOptions options)
    {
        var problem = (OwnProblem)run.Problem;
        object?[] parts =
        [
            RunSpec.EngineRevision, problem.IsMaximized, problem.Optimum, problem.StartingPoints, options.Constraints.Count,
            run.Stopping.Evaluations, run.Stopping.Spread, run.Stopping.Stall, run.Migration,
            .. problem.Space.Axes.Select(
                axis => new object[] { axis.Lower, axis.Upper, axis.IsInteger, axis.IsLogScaled, axis.ChoiceValues() }),
            .. run.Islands.Select(island => $"{island.Kind.Name} {island.Kind.Revision}"),
            .. run.Islands.Select(island => island.Settings.Select(setting => setting.Value ?? "")),
        ];
        return run.Seed.For(Spelling.Literal(parts.Select(part => part ?? ""))).Value;
    }

    private byte[] Transfer(Snapshot snapshot, byte[]? checkpoint) => snapshot.Value(fingerprint) == fingerprint
        ? snapshot.Values(checkpoint)
        : throw new InvalidDataException(
            "The state cannot be resumed: it was saved with other variables, another algorithm, budget or seed.");
}
