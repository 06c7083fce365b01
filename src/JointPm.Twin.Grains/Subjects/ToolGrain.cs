using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Tools;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Checkpoints;
using JointPm.Twin.Storage.Journal;

namespace JointPm.Twin.Grains.Subjects;

/// <summary>
/// Its events are spread over its machines' streams, so it is sent none: it catches up when it is read.
/// </summary>
internal sealed class ToolGrain(Projector projector, TermsCache terms)
    : SubjectGrain<ToolState>("tool", projector, terms),
        IToolGrain
{
    protected override IFold<ToolState> FoldOf(string subject, FleetTerms terms) => new ToolFold(subject, terms);
}
