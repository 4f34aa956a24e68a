using Google.Protobuf;

namespace IslandDE.Cluster;

/// <summary>The journal's entry as it travels.</summary>
internal sealed partial class Evaluation
{
    public Fitness Fitness => new(Value, Violation);

    public static Evaluation Of(JournalEntry entry)
    {
        var evaluation = new Evaluation { Island = entry.Island, Index = entry.Index, Point = { entry.Point } }.Answered(
            entry.Fitness, entry.Note);
        if (entry.Seconds is { } seconds)
        {
            evaluation.Seconds = seconds;
        }

        return evaluation;
    }

    public static Evaluation Of(Migrant best) =>
        new Evaluation { Island = best.Source, Point = { best.Point } }.Answered(best.Fitness, null);

    public EvaluationNote ToNote() => new([.. Constraints], HasFailure ? Failure : null);

    public JournalEntry ToEntry() => new(Island, Index, [.. Point], Fitness, ToNote(), HasSeconds ? Seconds : null);

    /// <summary>A copy of the point with its answer.</summary>
    public Evaluation Answered(Fitness fitness, EvaluationNote? note)
    {
        var answered = new Evaluation
        {
            Island = Island,
            Index = Index,
            Point = { Point },
            Value = fitness.Value,
            Violation = fitness.Violation,
        };
        answered.Constraints.Add(note?.Constraints ?? []);
        if (note?.Failure is { } failure)
        {
            answered.Failure = failure;
        }

        return answered;
    }
}

/// <summary>The engine's state as message fields.</summary>
internal static class Packing
{
    /// <summary>Shares the bytes, which nobody changes once they are saved.</summary>
    public static ByteString Packed(this ReadOnlyMemory<byte> bytes) => UnsafeByteOperations.UnsafeWrap(bytes);

    public static ByteString Packed(this byte[] bytes) => UnsafeByteOperations.UnsafeWrap(bytes);

    public static ByteString Pack<T>(T value, Func<Snapshot, T, T> transfer) =>
        Snapshot.Save(snapshot => transfer(snapshot, value)).Packed();

    public static T Unpack<T>(ByteString bytes, Func<Snapshot, T, T> transfer) =>
        Snapshot.Restore(bytes.Memory, snapshot => transfer(snapshot, default!));
}
