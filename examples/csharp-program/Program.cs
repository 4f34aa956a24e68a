// The lightest truss of three bars that carries a load. The optimum is 263.8958, at outer = 0.7887 and middle = 0.4082.
using IslandDE;

const double Length = 100, Load = 2, AllowedStress = 2;
var root2 = Math.Sqrt(2);

Variable[] areas = [Variable.Real("outer", 0, 1), Variable.Real("middle", 0, 1)];
var options = new SearchOptions
{
    Algorithm = "l-shade",
    Evaluations = 10_000,
    Constraints =
    [
        Constraint.AtMost(a => Load * (root2 * a[0] + a[1]) / Stiffness(a), AllowedStress),
        Constraint.AtMost(a => Load * a[1] / Stiffness(a), AllowedStress),
        Constraint.AtMost(a => Load / (a[0] + root2 * a[1]), AllowedStress),
    ],
};

for (var run = 1; run <= 25; run++)
{
    var best = Optimizer.Minimize(a => Length * (2 * root2 * a[0] + a[1]), areas, options with { Run = run });
    Console.WriteLine($"volume {best.Value:F4} at outer = {best["outer"]:F4}, middle = {best["middle"]:F4}");
}

double Stiffness(ReadOnlySpan<double> a) => root2 * a[0] * a[0] + 2 * a[0] * a[1];
