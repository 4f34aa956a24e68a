namespace IslandDE;

/// <summary>
/// A whole run at one epoch: the controller with its pending orders, and every island. No migrant is in flight.
/// </summary>
internal sealed record Checkpoint(byte[] Controller, byte[][] Islands)
{
    public static Checkpoint FromBytes(ReadOnlyMemory<byte> bytes) =>
        Snapshot.Restore(bytes, snapshot => Transfer(snapshot, null));

    public byte[] ToBytes() => Snapshot.Save(snapshot => Transfer(snapshot, this));

    private static Checkpoint Transfer(Snapshot snapshot, Checkpoint? checkpoint) =>
        new(snapshot.Values(checkpoint?.Controller), snapshot.Items(checkpoint?.Islands, (each, island) => each.Values(island)));
}
