using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Checkpoints;
using JointPm.Twin.Storage.Journal;

namespace JointPm.Twin.Grains.Subjects;

internal sealed class MachineGrain(Projector projector, TermsCache terms)
    : SubjectGrain<MachineState>("machine", projector, terms),
        IMachineGrain
{
    protected override IFold<MachineState> FoldOf(string subject, FleetTerms terms) => new MachineFold(subject, terms);
}
