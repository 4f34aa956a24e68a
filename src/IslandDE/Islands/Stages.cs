namespace IslandDE;

/// <summary>An island's part in its run.</summary>
/// <param name="Stage">
/// Islands of one stage run side by side and exchange members. The next stage starts when all have finished.
/// </param>
/// <param name="Share">Its weight when what is left of the budget is divided.</param>
/// <param name="Inherits">Whether its first population takes in the best members of earlier stages.</param>
internal sealed record Role(int Stage, int Share, bool Inherits)
{
    public static Role Plain { get; } = new(1, 1, false);

    /// <summary>
    /// These settings have no value unless given, so that a plain island's identity and file say nothing of them.
    /// </summary>
    public static Role Read(Settings settings) => new(
        (int?)settings.OptionalWhole("stage", 1, Limits.Islands, "islands of a later stage start when the earlier have finished")
            ?? Plain.Stage,
        (int?)settings.OptionalWhole("share", 1, 1_000_000, "this island's weight when the budget is divided; 1 unless given")
            ?? Plain.Share,
        settings.Read("inherit", null, "true or false", "start with the best members of earlier stages", value =>
            value as bool?) is true);
}

/// <summary>A run's islands by stage, and their budgets. Most runs have one stage.</summary>
internal sealed class Stages(IReadOnlyList<IslandSpec> islands)
{
    private readonly int[][] members =
        [.. islands.Index().GroupBy(each => each.Item.Role.Stage, each => each.Index).OrderBy(stage => stage.Key)
            .Select(stage => stage.ToArray())];

    public int Count => members.Length;

    /// <summary>The most islands that ever run side by side.</summary>
    public int Width => members.Max(stage => stage.Length);

    public int[] this[int stage] => members[stage];

    /// <summary>
    /// Sets the budgets of a stage's islands. What is left is divided by share among them and all later ones,
    /// and the first take the remainder. So a stage that ends early leaves its evaluations to those that follow.
    /// </summary>
    public void Divide(long left, int stage, Span<long> budgets)
    {
        var waiting = members[stage..].SelectMany(later => later).ToList();
        var shares = waiting.Sum(island => (long)islands[island].Role.Share);
        var remainder = left - waiting.Sum(Part);
        foreach (var (position, island) in members[stage].Index())
        {
            budgets[island] = Part(island) + (position < remainder ? 1 : 0);
        }

        long Part(int island) => (long)((Int128)left * islands[island].Role.Share / shares);
    }
}

/// <summary>Where an island stands in its stage.</summary>
/// <param name="Position">Among the islands that run beside it.</param>
/// <param name="Width">How many those are, itself included.</param>
/// <param name="IsFirst">Whether no stage comes before.</param>
/// <param name="IsLast">Whether none comes after.</param>
internal readonly record struct Seat(int Position, int Width, bool IsFirst, bool IsLast)
{
    public static Seat Of(int island, IReadOnlyList<IslandSpec> islands)
    {
        var own = islands[island].Role.Stage;
        return new Seat(
            islands.Take(island).Count(other => other.Role.Stage == own),
            islands.Count(other => other.Role.Stage == own),
            islands.All(other => other.Role.Stage >= own),
            islands.All(other => other.Role.Stage <= own));
    }
}
