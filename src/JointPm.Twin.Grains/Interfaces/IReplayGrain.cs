using JointPm.Twin.Domain.Replays;

namespace JointPm.Twin.Grains.Interfaces;

[Alias("jointpm.IReplayGrain")]
internal interface IReplayGrain : IJobGrain
{
    /// <summary>A second call does nothing.</summary>
    [Alias("Start")]
    Task Start(ReplayRequest request);
}
