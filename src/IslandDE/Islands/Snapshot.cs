using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace IslandDE;

/// <summary>
/// Saves state to bytes or restores it. One method describes both directions, so they cannot drift apart.
/// The bytes are "IDE", the format's version, the fields in little-endian order, and a CRC-32C of all that.
/// </summary>
internal sealed class Snapshot
{
    public const byte Version = 1;

    private readonly ArrayBufferWriter<byte>? written;
    private ReadOnlyMemory<byte> unread;

    private Snapshot(ArrayBufferWriter<byte>? written, ReadOnlyMemory<byte> unread) =>
        (this.written, this.unread) = (written, unread);

    public bool IsRestoring => written is null;

    private static ReadOnlySpan<byte> Mark => "IDE"u8;

    public static byte[] Save(Action<Snapshot> transfer)
    {
        var bytes = new ArrayBufferWriter<byte>(4096);
        bytes.Write(Mark);
        bytes.Write([Version]);
        var snapshot = new Snapshot(bytes, default);
        transfer(snapshot);
        snapshot.Value(Checksum(bytes.WrittenSpan));
        return bytes.WrittenSpan.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, of another version, or of another run.</exception>
    public static void Restore(ReadOnlyMemory<byte> bytes, Action<Snapshot> transfer)
    {
        var span = bytes.Span;
        Require(span.Length >= 8 && span.StartsWith(Mark), "it is not a snapshot");
        Require(span[3] == Version, $"its format is version {span[3]}, and this program reads version {Version}");
        Require(Checksum(span[..^4]) == BinaryPrimitives.ReadUInt32LittleEndian(span[^4..]), "it is damaged");
        var snapshot = new Snapshot(null, bytes[4..^4]);
        transfer(snapshot);
        Require(snapshot.unread.IsEmpty, "it belongs to another run");
    }

    public static T Restore<T>(ReadOnlyMemory<byte> bytes, Func<Snapshot, T> transfer)
    {
        T restored = default!;
        Restore(bytes, snapshot => { restored = transfer(snapshot); });
        return restored;
    }

    /// <summary>Transfers values whose type has no padding between its fields.</summary>
    public void Transfer<T>(Span<T> values)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        if (written is not null)
        {
            written.Write<byte>(bytes);
            return;
        }

        Require(bytes.Length <= unread.Length, "it belongs to another run");
        unread.Span[..bytes.Length].CopyTo(bytes);
        unread = unread[bytes.Length..];
    }

    /// <summary>When saving, writes and returns <paramref name="value"/>. When restoring, returns what was saved.</summary>
    public T Value<T>(T value)
        where T : unmanaged
    {
        Transfer(new Span<T>(ref value));
        return value;
    }

    /// <summary>A value that a snapshot of this run must have.</summary>
    public void Expect<T>(T value)
        where T : unmanaged, IEquatable<T> => Require(Value(value).Equals(value), "it belongs to another run");

    public void Count(ref int count, int most)
    {
        var saved = Value(count);
        Require(saved >= 0 && saved <= most, "it belongs to another run");
        count = saved;
    }

    public T[] Values<T>(T[]? values)
        where T : unmanaged
    {
        var result = Sized(values, Unsafe.SizeOf<T>());
        Transfer(result.AsSpan());
        return result;
    }

    /// <summary>Transfers each item with <paramref name="transfer"/>, which is given null when restoring.</summary>
    public T[] Items<T>(T[]? items, Func<Snapshot, T?, T> transfer)
        where T : class
    {
        var result = Sized(items, 1);
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = transfer(this, result[i]);
        }

        return result;
    }

    private T[] Sized<T>(T[]? items, int leastBytesEach)
    {
        var count = items?.Length ?? 0;
        Count(ref count, IsRestoring ? unread.Length / leastBytesEach : count);
        return IsRestoring ? new T[count] : items ?? [];
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException($"The snapshot cannot be read: {otherwise}.");
        }
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        foreach (var word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            crc = BitOperations.Crc32C(crc, word);
        }

        foreach (var last in bytes[(bytes.Length & -8)..])
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }
}
