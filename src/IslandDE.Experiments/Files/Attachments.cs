using System.Security.Cryptography;
using System.Text;

namespace IslandDE.Experiments;

/// <summary>
/// A file that an experiment needs: "data/SUITE/FILE" for a suite's data, "file/PATH" for one of the user's.
/// It travels to workers by its hash, and the hash is part of the identity of the runs that use it.
/// </summary>
internal sealed record Attachment(string Name, byte[] Content)
{
    public string Hash { get; } = Hashes.Of(Content);
}

/// <summary>Gives an attachment's content, or null if there is none of that name.</summary>
internal delegate byte[]? AttachmentSource(string name);

/// <summary>Reads each attachment once, and remembers which were used.</summary>
internal sealed class Attachments(AttachmentSource source)
{
    private readonly SortedDictionary<string, Attachment?> read = new(StringComparer.Ordinal);

    public IReadOnlyList<Attachment> Used => [.. read.Values.OfType<Attachment>()];

    /// <summary>Where official suite data is installed.</summary>
    public static string DataFolder => Environment.GetEnvironmentVariable("ISLANDDE_DATA") is { Length: > 0 } folder
        ? folder
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "islandde", "data");

    /// <summary>This machine's files: installed data, and users' files relative to <paramref name="folder"/>.</summary>
    public static AttachmentSource OnDisk(string folder) => name =>
    {
        var path = Path.Combine(name.StartsWith("data/", StringComparison.Ordinal) ? DataFolder : folder, name[5..]);
        return File.Exists(path) ? File.ReadAllBytes(path) : null;
    };

    /// <summary>Files that came with the experiment. Nothing is read from this machine.</summary>
    public static AttachmentSource Among(IEnumerable<Attachment> attachments) =>
        name => attachments.FirstOrDefault(attachment => attachment.Name == name)?.Content;

    public Attachment? Find(string name)
    {
        if (!read.TryGetValue(name, out var attachment))
        {
            read[name] = attachment = source(name) is { } content ? new Attachment(name, content) : null;
        }

        return attachment;
    }
}

/// <summary>Names for content: the first 128 bits of its SHA-256, in hexadecimal.</summary>
internal static class Hashes
{
    public static string Of(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content).AsSpan(0, 16));

    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));
}
