using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Checkpoints;
using JointPm.Twin.Storage.Journal;

namespace JointPm.Twin.Grains.Subjects;

internal sealed class WarehouseGrain(Projector projector, TermsCache terms)
    : SubjectGrain<WarehouseState>("warehouse", projector, terms),
        IWarehouseGrain
{
    protected override IFold<WarehouseState> FoldOf(string subject, FleetTerms terms) =>
        new WarehouseFold(subject, terms);
}
