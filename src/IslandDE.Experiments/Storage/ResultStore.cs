using System.Text.Json;
using System.Text.Json.Serialization;

namespace IslandDE.Experiments;

/// <summary>The experiment that was last run in a folder.</summary>
/// <param name="Text">Its file, with every default filled in.</param>
/// <param name="Runs">How often each cell is to be run.</param>
/// <param name="Cells">Its cells, in plan order.</param>
/// <param name="Version">The version of IslandDE that planned it.</param>
internal sealed record StoredExperiment(string Text, int Runs, IReadOnlyList<CellInfo> Cells, string Version);

/// <summary>
/// A folder's <c>results.db</c>, and all its SQL. Runs are kept by their content's key and never deleted,
/// so a changed experiment finds what it shares with earlier ones and destroys nothing.
/// </summary>
internal sealed class ResultStore : IDisposable
{
    public const string FileName = "results.db";

    private static readonly string[] Migrations =
    [
        """
        CREATE TABLE experiment (text TEXT NOT NULL, runs INTEGER NOT NULL, cells TEXT NOT NULL, version TEXT NOT NULL);
        CREATE TABLE runs (
            cell TEXT NOT NULL, run INTEGER NOT NULL, seconds REAL NOT NULL, thrown TEXT, result BLOB, PRIMARY KEY (cell, run));
        CREATE TABLE checkpoints (
            cell TEXT NOT NULL, run INTEGER NOT NULL, evaluations INTEGER NOT NULL, seconds REAL NOT NULL, state BLOB NOT NULL,
            PRIMARY KEY (cell, run))
        """,
    ];

    private readonly Database database;
    private readonly IDisposable? folderLock;

    private ResultStore(string folder, IDisposable? folderLock)
    {
        (Folder, this.folderLock) = (folder, folderLock);
        database = new Database(Path.Combine(folder, FileName), Migrations, forWriting: folderLock is not null);
    }

    public string Folder { get; }

    /// <summary>Opens or creates a store as its only writer.</summary>
    public static ResultStore Open(string folder)
    {
        var folderLock = FolderLock.Take(folder);
        try
        {
            return new ResultStore(folder, folderLock);
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    /// <summary>Opens a store that may still be running.</summary>
    public static ResultStore OpenForReading(string folder) => File.Exists(Path.Combine(folder, FileName))
        ? new ResultStore(folder, null)
        : throw new BadInputException($"{folder} holds no {FileName}; name the output folder of a run");

    /// <summary>Makes a plan the folder's experiment. Its runs that threw are forgotten, so that they are tried again.</summary>
    public void Begin(Plan plan) => database.InTransaction(() =>
    {
        var cells = JsonSerializer.Serialize([.. plan.Cells.Select(cell => cell.Info)], StoreJson.Default.CellInfoArray);
        database.Execute("DELETE FROM experiment");
        database.Execute("INSERT INTO experiment VALUES (?1, ?2, ?3, ?4)", plan.Text, plan.Runs, cells, Product.Version);
        database.Execute("DELETE FROM runs WHERE result IS NULL");
    });

    public StoredExperiment ReadExperiment() => database
        .Query("SELECT text, runs, cells, version FROM experiment", row => new StoredExperiment(
            row.GetString(0), row.GetInt32(1), JsonSerializer.Deserialize(row.GetString(2), StoreJson.Default.CellInfoArray)!, row.GetString(3)))
        .FirstOrDefault() ?? throw new BadInputException($"{Folder} holds no experiment yet");

    /// <summary>A cell's ended runs among the first <paramref name="runs"/>, in order. They are read a page at a time.</summary>
    public IEnumerable<RunRecord> ReadRuns(CellInfo cell, int runs)
    {
        for (var after = 0; after < runs;)
        {
            var page = database.Query(
                "SELECT run, result, thrown, seconds FROM runs WHERE cell = ?1 AND run > ?2 AND run <= ?3 ORDER BY run LIMIT 256",
                row => new RunRecord(
                    cell,
                    row.GetInt32(0),
                    row.IsDBNull(1) ? null : RunResult.FromBytes(row.GetFieldValue<byte[]>(1)),
                    row.IsDBNull(2) ? null : row.GetString(2),
                    row.GetDouble(3)),
                cell.Key,
                after,
                runs);
            after = page.Count < 256 ? runs : page[^1].Run;
            foreach (var record in page)
            {
                yield return record;
            }
        }
    }

    public List<int> EndedRuns(string cell, int runs) =>
        database.Query("SELECT run FROM runs WHERE cell = ?1 AND run <= ?2", row => row.GetInt32(0), cell, runs);

    public List<RunKey> CheckpointedRuns() => database.Query("SELECT cell, run FROM checkpoints", row => new RunKey(row.GetString(0), row.GetInt32(1)));

    public SavedCheckpoint? ReadCheckpoint(RunKey key) => database
        .Query(
            "SELECT state, evaluations, seconds FROM checkpoints WHERE cell = ?1 AND run = ?2",
            row => new SavedCheckpoint(row.GetFieldValue<byte[]>(0), row.GetInt64(1), row.GetDouble(2)),
            key.Cell,
            key.Run)
        .FirstOrDefault();

    /// <exception cref="StoreException">Nothing was committed.</exception>
    public void Commit(IEnumerable<StoreWrite> writes) => database.InTransaction(() =>
    {
        foreach (var write in writes)
        {
            Write(write, write.Key.Cell, write.Key.Run);
        }
    });

    public void Dispose()
    {
        database.Dispose();
        folderLock?.Dispose();
    }

    private void Write(StoreWrite write, string cell, int run)
    {
        switch (write)
        {
            case SaveRun ended:
                database.Execute("INSERT OR IGNORE INTO runs VALUES (?1, ?2, ?3, ?4, ?5)", cell, run, ended.Seconds, ended.Thrown, ended.Result?.ToArray());
                if (ended.Result is not null)
                {
                    database.Execute("DELETE FROM checkpoints WHERE cell = ?1 AND run = ?2", cell, run);
                }

                break;
            case SaveCheckpoint { Checkpoint: var (state, evaluations, seconds) }:
                database.Execute("INSERT OR REPLACE INTO checkpoints VALUES (?1, ?2, ?3, ?4, ?5)", cell, run, evaluations, seconds, state.ToArray());
                break;
        }
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, UseStringEnumConverter = true)]
[JsonSerializable(typeof(CellInfo[]))]
internal sealed partial class StoreJson : JsonSerializerContext;
