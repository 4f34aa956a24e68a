using Akka.Actor;
using Akka.Event;
using Serilog;

namespace IslandDE.Cluster;

/// <summary>Passes Akka's own log to Serilog, marked so that it goes to the file and stays off the terminal.</summary>
internal sealed class LogBridge(ILogger log) : UntypedActor
{
    public const string Source = "Akka";

    public static void Attach(ActorSystem system, ILogger log)
    {
        var bridge = system.ActorOf(ActorProps.Of(() => new LogBridge(log.ForContext(nameof(Source), Source))), "log");
        system.EventStream.Subscribe(bridge, typeof(Warning));
        system.EventStream.Subscribe(bridge, typeof(Error));
    }

    protected override void OnReceive(object message)
    {
        if (message is LogEvent entry)
        {
            log.Information("Akka: {Message:l} {Cause:l}", entry.Message?.ToString(), entry.Cause?.Message ?? "");
        }
    }
}
