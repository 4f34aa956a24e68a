namespace IslandDE.Analysis;

/// <summary>The results as words and tables, for the formats that have no figures.</summary>
internal static class Document
{
    public static IEnumerable<TextTable> TablesOf(Outcome outcome) =>
        OverviewTables.All(outcome, outcome.Contests, outcome.Algorithms)
            .Prepend(OverviewTables.Ranking(outcome))
            .Concat(outcome.Contests.Select(contest => ProblemTables.Full(contest, contest.Cells)))
            .Concat(outcome.Contests.Select(contest => ProblemTables.Tests(contest, contest.Cells)))
            .Where(table => table.HasFigures);

    /// <summary>The paragraphs that follow the headline.</summary>
    public static IEnumerable<string> Opening(Outcome outcome, Answer answer) =>
        [.. answer.Reasons, .. outcome.Warnings.Select(warning => $"Warning: {warning}"), .. Legend.Of(outcome)];
}
