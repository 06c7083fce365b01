namespace JointPm.Twin.Host.Connectors;

internal static partial class ConnectorLog
{
    /// <summary>A reader's warning, where no person is waiting for an answer.</summary>
    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    public static partial void Assumed(this ILogger logger, string warning);
}
