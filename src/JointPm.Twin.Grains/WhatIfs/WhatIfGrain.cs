using JointPm.Models.Inputs;
using JointPm.Planning.WhatIfs;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.WhatIfs;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Jobs;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage;
using Microsoft.Extensions.Hosting;

namespace JointPm.Twin.Grains.WhatIfs;

internal sealed class WhatIfGrain(
    FleetReader reader,
    RecordStore records,
    WhatIfRunner runner,
    TimeProvider clock,
    IHostApplicationLifetime lifetime
) : JobGrain<WhatIfReport>(WhatIfRunner.Kind, reader, records, lifetime), IWhatIfGrain
{
    private WhatIfReport _asked = null!;

    public async Task Start(string question)
    {
        var at = await Reader.Open(Fleet);
        if (await HasStarted(at.Id))
        {
            return;
        }

        await runner.MakeRoom(at.Id);
        var asked = new Question(question);
        var report = new WhatIfReport(Id, asked.Name, WhatIfStatus.Running) { CreatedAt = clock.GetUtcNow() };
        _asked = Described(report, at.Terms, asked);
        await Begin(at.Id, cancellation => runner.Run(at, asked, _asked, cancellation));
    }

    protected override WhatIfReport Running() => _asked;

    protected override WhatIfReport Cancelled() => _asked with { Status = WhatIfStatus.Cancelled };

    protected override WhatIfReport Failed(string failure) =>
        _asked with
        {
            Status = WhatIfStatus.Failed,
            Failure = failure,
        };

    /// <summary>A revision since the question was checked may have spoiled it, which the run then reports.</summary>
    private static WhatIfReport Described(WhatIfReport report, FleetTerms terms, Question question)
    {
        try
        {
            return FleetWhatIf.Asked(report, terms, question);
        }
        catch (InvalidInputException)
        {
            return report;
        }
    }
}
