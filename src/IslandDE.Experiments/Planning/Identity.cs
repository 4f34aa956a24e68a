namespace IslandDE.Experiments;

/// <summary>Spells out what decides a result. Stored results are found by the hash of this text, so its form never changes.</summary>
internal static class Identity
{
    public static string Of(IEnumerable<Setting> settings) => string.Join(' ', settings
        .Where(setting => setting.Value is not null)
        .Select(setting => $"{setting.Key}={Spelling.Literal(setting.Value!)}")
        .Order(StringComparer.Ordinal));

    /// <summary>The key of a cell.</summary>
    public static string KeyOf(long seed, ProblemEntry problem, AlgorithmEntry algorithm, Stopping stopping)
    {
        object?[] stops =
        [
            stopping.Evaluations, stopping.Generations, stopping.Target, stopping.AtTarget,
            stopping.Spread, stopping.Stall, stopping.Time?.Ticks,
        ];
        return Hashes.Of(string.Join(
            '\n',
            $"engine r{RunSpec.EngineRevision} seed={Spelling.Literal(seed)}",
            problem.Identity,
            algorithm.Identity,
            Spelling.Literal(stops.Select(stop => stop ?? ""))));
    }
}
