namespace IslandDE;

/// <summary>What the controller tells an island before an epoch.</summary>
/// <param name="Immigrants">Members from other islands.</param>
/// <param name="Budget">The island's whole budget, spent evaluations included; 0 until its stage starts.</param>
/// <param name="Stop">Whether the run is over.</param>
/// <param name="Before">How many evaluations the run made before its present stage.</param>
internal readonly record struct Orders(Migrant[] Immigrants, long Budget, bool Stop, long Before = 0)
{
    public static Orders Transfer(Snapshot snapshot, Orders orders) => new(
        snapshot.Items(orders.Immigrants, Migrant.Transfer),
        snapshot.Value(orders.Budget),
        snapshot.Value(orders.Stop),
        snapshot.Value(orders.Before));
}

/// <summary>
/// What an island tells the controller after an epoch. An island that has finished keeps answering, at no cost.
/// </summary>
/// <param name="Emigrants">Copies of members for other islands.</param>
/// <param name="Evaluations">How many the island has made in all.</param>
/// <param name="Best">The best point that it has evaluated.</param>
/// <param name="Least">Its best member's value; NaN unless the run watches the spread and all members are feasible.</param>
/// <param name="Most">Its worst member's value, likewise.</param>
/// <param name="ReachedTarget">Whether one of its points has.</param>
/// <param name="Finished">Whether its budget is spent, or it was told to stop.</param>
internal readonly record struct Report(
    Migrant[] Emigrants, long Evaluations, Fitness Best, double Least, double Most, bool ReachedTarget, bool Finished)
{
    public static Report Transfer(Snapshot snapshot, Report report) => new(
        snapshot.Items(report.Emigrants, Migrant.Transfer),
        snapshot.Value(report.Evaluations),
        snapshot.Value(report.Best),
        snapshot.Value(report.Least),
        snapshot.Value(report.Most),
        snapshot.Value(report.ReachedTarget),
        snapshot.Value(report.Finished));
}
