using System.CommandLine;

namespace IslandDE.Cli;

/// <summary>One of the tool's commands. Each has a file of its own, and is found by this interface.</summary>
internal interface ICommand
{
    Command Define();
}

/// <summary>The tool's exit statuses.</summary>
internal static class Exit
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}
