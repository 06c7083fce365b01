namespace JointPm.Twin.Grains.Interfaces;

/// <summary>Notices when one fleet's alerts begin, files each beginning, and sees it delivered.</summary>
[Alias("jointpm.IAlertsGrain")]
internal interface IAlertsGrain : IGrainWithStringKey
{
    /// <summary>
    /// Asks for a look at the fleet soon. The planner calls it after each commit and plan, and from its reminder.
    /// </summary>
    [Alias("Review")]
    Task Review();
}
