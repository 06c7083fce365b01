namespace JointPm.Twin.Grains.Interfaces;

[Alias("jointpm.IWhatIfGrain")]
internal interface IWhatIfGrain : IJobGrain
{
    /// <summary>A second call does nothing.</summary>
    /// <param name="question">A change of terms, in YAML or JSON, that has been checked.</param>
    [Alias("Start")]
    Task Start(string question);
}
