using System.Runtime.Intrinsics.X86;

namespace IslandDE;

/// <summary>Eight independent xoshiro256++ generators (Blackman and Vigna 2019), one a lane.</summary>
internal struct Xoshiro(Seed seed)
{
    private Vector512<ulong> a = seed.ForEight(0);
    private Vector512<ulong> b = seed.ForEight(8);
    private Vector512<ulong> c = seed.ForEight(16);
    private Vector512<ulong> d = seed.ForEight(24);

    [MethodImpl(AggressiveInlining)]
    public Vector512<ulong> Next()
    {
        var (s0, s1, s2, s3) = (a, b, c ^ a, d ^ b);
        var sum = s0 + d;
        a = s0 ^ s3;
        b = s1 ^ s2;
        c = s2 ^ (s1 << 17);
        d = Avx512F.IsSupported ? Avx512F.RotateLeft(s3, 45) : (s3 << 45) | (s3 >> 19);
        return (Avx512F.IsSupported ? Avx512F.RotateLeft(sum, 23) : (sum << 23) | (sum >> 41)) + s0;
    }
}
