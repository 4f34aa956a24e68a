namespace IslandDE.Analysis;

/// <summary>Which algorithm won, and how surely, in words. It claims no more than the tests show.</summary>
internal sealed record Answer(string Headline, IReadOnlyList<string> Reasons)
{
    public static Answer Of(Outcome outcome)
    {
        var league = outcome.League;
        if (outcome.EndedRuns == 0)
        {
            return new Answer("No run has ended yet.", []);
        }

        if (outcome.Cells.All(cell => cell.Finals is null))
        {
            return new Answer("No run found a feasible point.", []);
        }

        if (league.Placings.Count == 0)
        {
            return outcome.Algorithms.Count == 1 ? Alone(outcome) : new Answer("No problem has runs of every algorithm, so none is ranked.", []);
        }

        var leaders = league.Placings.TakeWhile(placing => placing.MeanRank == league.Placings[0].MeanRank).Select(each => each.Algorithm).ToList();
        string?[] reasons = [leaders.Count == 1 ? AgainstRunnerUp(outcome) : null, OverProblems(league), Speed(league)];
        return new Answer(
            leaders.Count == 1 ? Winner(outcome) : $"No single winner: {Numbers.Listed(leaders)} tie for first place.",
            [.. reasons.OfType<string>()]);
    }

    private static Answer Alone(Outcome outcome)
    {
        var aimed = outcome.Cells.Where(cell => cell.Successes is not null).ToList();
        var (name, problems) = (outcome.Algorithms[0], Numbers.Counted(outcome.Contests.Count, "problem"));
        return new Answer(
            aimed.Count == 0
                ? $"{name} made {Numbers.Counted(outcome.EndedRuns, "run")} on {problems}."
                : $"{name} reached the target in {Spelling.Count(aimed.Sum(cell => cell.Successes!.Value))} of "
                    + $"{Numbers.Counted(aimed.Sum(cell => cell.Runs), "run")}.",
            ["There is no other algorithm to compare it with."]);
    }

    private static string Winner(Outcome outcome)
    {
        var (leader, rivals) = (outcome.League.Placings[0].Algorithm, outcome.League.Placings.Skip(1).ToList());
        var unbeaten = rivals.Select(rival => rival.Algorithm).Where(rival => !outcome.TallyOf(leader, rival).IsAhead).ToList();
        return outcome.Contests.Count == 1 && unbeaten.Count == 0 ? $"{leader} wins: it is significantly better than every other algorithm."
            : rivals.TrueForAll(outcome.League.IsSurelyBehind) ? $"{leader} wins: its mean rank is significantly better than every other's."
            : unbeaten.Count == 0 ? $"{leader} leads on these problems: it beats every other algorithm head to head."
            : outcome.Contests.Count == 1 ? $"{leader} ranks first, but is not significantly better than {Numbers.Listed(unbeaten, "or")}."
            : $"{leader} ranks first, but does not beat {Numbers.Listed(unbeaten, "or")} head to head.";
    }

    private static string AgainstRunnerUp(Outcome outcome)
    {
        var (first, second) = (outcome.League.Placings[0], outcome.League.Placings[1]);
        if (outcome.Contests is [var only])
        {
            var pair = only.Comparisons.First(each => each.A.Cell.Algorithm is var a && each.B.Cell.Algorithm is var b
                && ((a == first.Algorithm && b == second.Algorithm) || (b == first.Algorithm && a == second.Algorithm)));
            return $"Against the runner-up, {second.Algorithm}, the adjusted rank-sum test gives p = {Numbers.Probability(pair.VerdictP)}.";
        }

        var (wins, ties, losses) = outcome.TallyOf(first.Algorithm, second.Algorithm);
        return $"Its mean rank is {Numbers.Fixed(first.MeanRank)}. Against the runner-up, {second.Algorithm} ({Numbers.Fixed(second.MeanRank)}), "
            + $"it is significantly better on {Numbers.Counted(wins, "problem")} and worse on {losses}, with {Numbers.Counted(ties, "tie")}.";
    }

    private static string? OverProblems(League league)
    {
        if (league.Friedman is not { } test)
        {
            return null;
        }

        var opening = $"Friedman's test over {Numbers.Counted(league.Contests.Count, "problem")}";
        var close = league.Placings.Skip(1).Where(placing => !league.IsSurelyBehind(placing)).Select(placing => placing.Algorithm).ToList();
        var p = Numbers.Probability(Math.Max(test.P, test.LeastP));
        return !test.IsSignificant ? $"{opening} finds no significant difference (p = {p}), so the order may not hold on other problems."
            : close.Count == 0 ? $"{opening} finds a difference (p = {p}), and Nemenyi's test puts every other algorithm behind."
            : $"{opening} finds a difference (p = {p}), but Nemenyi's test cannot separate {league.Placings[0].Algorithm} from "
                + $"{Numbers.Listed(close, "or")}.";
    }

    /// <summary>Names an algorithm only if it is the fastest on most problems.</summary>
    private static string? Speed(League league)
    {
        var fastest = league.Contests
            .Select(contest => contest.Cells.Where(cell => cell.Successes > 0).OrderBy(cell => cell.ExpectedRunningTime!.Value).Take(2).ToList())
            .Where(two => two.Count > 0)
            .Select(two => two.Count == 1 || two[0].ExpectedRunningTime < two[1].ExpectedRunningTime ? two[0].Cell.Algorithm : null)
            .ToList();
        var most = fastest.OfType<string>().GroupBy(name => name).MaxBy(same => same.Count());
        return most is null || 2 * most.Count() <= fastest.Count ? null
            : league.Contests.Count == 1 ? $"{most.Key} needs the fewest evaluations per success."
            : most.Count() == fastest.Count ? $"{most.Key} needs the fewest evaluations per success wherever a run reached the target."
            : $"{most.Key} needs the fewest evaluations per success on {most.Count()} of the {fastest.Count} problems where a run reached the target.";
    }
}
