using System.CommandLine;
using System.CommandLine.Help;
using IslandDE.Cli;

var tool = new Command("islandde", "Differential Evolution on islands: the same bits on one thread or fifty machines.")
{
    new HelpOption(),
    new VersionOption(),
};
var commands = typeof(ICommand).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(ICommand)));
foreach (var command in commands.Select(type => ((ICommand)Activator.CreateInstance(type)!).Define()).OrderBy(command => command.Name))
{
    tool.Add(command);
}

// A formula such as "-h^2" or a file such as "@home.toml" is what it seems, and no bundle of flags or list of arguments.
var plain = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
var parsed = tool.Parse(args.Length == 0 ? ["--help"] : args, plain);
if (parsed.Errors.Count > 0)
{
    parsed.Errors.ToList().ForEach(error => Console.Error.WriteLine(error.Message));
    var name = parsed.CommandResult.Command == tool ? "" : parsed.CommandResult.Command.Name + " ";
    Console.Error.WriteLine($"`islandde {name}--help` shows what is allowed.");
    return Exit.BadInput;
}

try
{
    return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (Exception error) when (error is BadInputException or StoreException or IOException or UnauthorizedAccessException or InvalidDataException)
{
    Console.Error.WriteLine(error.Message);
    return error is BadInputException ? Exit.BadInput : Exit.Failed;
}
