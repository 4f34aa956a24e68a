namespace IslandDE.Experiments;

/// <summary>Something to commit about a run. Writing it twice is harmless.</summary>
internal abstract record StoreWrite(RunKey Key);

/// <summary>A run has ended. <paramref name="Result"/> holds a <see cref="RunResult"/>, or is null if the run threw.</summary>
internal sealed record SaveRun(RunKey Key, ReadOnlyMemory<byte>? Result, string? Thrown, double Seconds) : StoreWrite(Key);

/// <summary>Replaces the run's checkpoint.</summary>
internal sealed record SaveCheckpoint(RunKey Key, SavedCheckpoint Checkpoint) : StoreWrite(Key);

/// <summary>A <see cref="Checkpoint"/>'s bytes, with the evaluations and the time that the run had used by then.</summary>
internal sealed record SavedCheckpoint(ReadOnlyMemory<byte> State, long Evaluations, double Seconds);
