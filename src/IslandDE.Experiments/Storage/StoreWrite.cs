namespace IslandDE.Experiments;

/// <summary>Something to commit about a run. Writing it twice is harmless.</summary>
internal abstract record StoreWrite(RunKey Key);

/// <summary>A run has ended. <paramref name="Result"/> holds a <see cref="RunResult"/>, or is null if the run threw.</summary>
internal sealed record SaveRun(RunKey Key, ReadOnlyMemory<byte>? Result, string? Thrown, double Seconds) : StoreWrite(Key);

/// <summary>Replaces the run's checkpoint.</summary>
internal sealed record SaveCheckpoint(RunKey Key, SavedCheckpoint Checkpoint) : StoreWrite(Key);

/// <summary>Adds to the run's journal.</summary>
internal sealed record SaveEvaluation(RunKey Key, JournalEntry Entry) : StoreWrite(Key);

/// <summary>Replaces the best point of a run that has not ended.</summary>
internal sealed record SaveBestSoFar(RunKey Key, BestSoFar Best) : StoreWrite(Key);

/// <param name="State">A <see cref="Checkpoint"/>'s bytes.</param>
/// <param name="Evaluations">How many the run had made.</param>
/// <param name="Seconds">The time that it had used.</param>
/// <param name="ReplayFrom">
/// The fewest evaluations that one of its islands had made. Earlier journal entries are not needed again.
/// </param>
internal sealed record SavedCheckpoint(ReadOnlyMemory<byte> State, long Evaluations, double Seconds, long ReplayFrom);

/// <summary>The best point that a run had found after so many evaluations.</summary>
internal sealed record BestSoFar(long Evaluations, Fitness Fitness, double[] Point);

/// <summary>One evaluation of a costly objective.</summary>
/// <param name="Island">The island that asked.</param>
/// <param name="Index">How many evaluations that island had made before.</param>
/// <param name="Point">Where.</param>
/// <param name="Fitness">The answer.</param>
/// <param name="Note">The constraints' values, and why it failed, if it did.</param>
/// <param name="Seconds">How long it took; null if the answer was already known.</param>
internal sealed record JournalEntry(
    int Island, long Index, double[] Point, Fitness Fitness, EvaluationNote Note, double? Seconds);
