namespace IslandDE.Cluster;

/// <summary>One costly point, evaluated for an island that may be anywhere.</summary>
internal sealed class LentPoint(Ticket ticket, Evaluation point) : Piece(ticket)
{
    /// <summary>Evaluates a point exactly as its island's batch would have: noise follows from its island and index.</summary>
    public static Evaluation Evaluate(RunSpec spec, Evaluation point, TimeProvider time, CancellationToken cancellation)
    {
        var batch = new Batch(spec.Problem.Dimension, 1)
        {
            NoiseSeed = spec.SeedOf(point.Island, Purpose.Noise),
            Notes = new EvaluationNote?[1],
            Cancellation = cancellation,
        };
        var began = time.GetTimestamp();
        var answer = point.Answered(batch.EvaluateAlone(spec.Problem, [.. point.Point], point.Index), batch.Notes[0]);
        answer.Seconds = time.GetElapsedTime(began).TotalSeconds;
        return answer;
    }

    protected override bool Work()
    {
        Ticket.Send(new ToCoordinator
        {
            PointEvaluated = Evaluate(Ticket.Job.Find(Ticket.Run), point, Ticket.Workshop.Time, Cancellation),
        });
        return true;
    }
}
