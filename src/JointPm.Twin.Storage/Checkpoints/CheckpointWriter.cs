using System.Threading.Channels;
using JointPm.Twin.Contracts;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace JointPm.Twin.Storage.Checkpoints;

/// <summary>
/// Writes checkpoints in the background, many to a transaction. They are a cache, so under pressure some are dropped.
/// </summary>
internal sealed partial class CheckpointWriter(Database database, ILogger<CheckpointWriter> logger) : BackgroundService
{
    private const int MostInTransaction = 500;

    private const int MostWaiting = 20_000;

    private readonly Channel<Posting> _posted = Channel.CreateBounded<Posting>(
        new BoundedChannelOptions(MostWaiting) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    /// <summary>Has these put in place of all the owner's checkpoints past a position.</summary>
    public void Post(int fleet, string owner, long after, List<Checkpoint> checkpoints) =>
        _posted.Writer.TryWrite(new Posting(fleet, owner, after, checkpoints));

    /// <summary>Writes what has been posted so far.</summary>
    public async Task Flush()
    {
        while (_posted.Reader.Count > 0)
        {
            await database.Write(session =>
            {
                var written = 0;
                while (written < MostInTransaction && _posted.Reader.TryRead(out var post))
                {
                    written += CheckpointTable.Replace(session, post.Fleet, post.Owner, post.After, post.Checkpoints);
                }

                return written;
            });
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (await _posted.Reader.WaitToReadAsync(stoppingToken))
        {
            try
            {
                await Flush();
            }
            catch (StorageUnavailableException error)
            {
                LogDropped(logger, error.Message);
                while (_posted.Reader.TryRead(out _))
                {
                    // Dropping the rest keeps this from spinning while the database is away.
                }
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Checkpoints were dropped, and will be made again when needed: {Cause}")]
    private static partial void LogDropped(ILogger logger, string cause);

    private sealed record Posting(int Fleet, string Owner, long After, List<Checkpoint> Checkpoints);
}
