using IslandDE.Benchmarks;

var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type))
    .OrderBy(benchmark => benchmark.Name)
    .ToList();
if (benchmarks.Find(benchmark => benchmark.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Name a benchmark:");
    benchmarks.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name,-12}{benchmark.Summary}"));
    return 2;
}

await chosen.Run(args[1..]);
return 0;
