using System.CommandLine;
using System.CommandLine.Help;

namespace IslandDE.Cli;

/// <summary>Gathers every <see cref="ICommand"/> under the tool's name.</summary>
internal static class CommandTree
{
    public static ParseResult Parse(IReadOnlyList<string> arguments)
    {
        var tool = new Command("islandde", "Differential Evolution on islands: the same bits on one thread or fifty machines.")
        {
            new HelpOption(),
            new VersionOption(),
        };
        var types = typeof(ICommand).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(ICommand)));
        var commands = types.Select(type => ((ICommand)Activator.CreateInstance(type)!).Define());
        commands.OrderBy(command => command.Name).ToList().ForEach(tool.Add);

        // A formula such as "-h^2" or a file such as "@home.toml" is what it seems, and no bundle of flags or list of arguments.
        return tool.Parse(arguments, new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
    }
}
