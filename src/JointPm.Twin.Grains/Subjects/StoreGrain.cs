using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Checkpoints;
using JointPm.Twin.Storage.Journal;

namespace JointPm.Twin.Grains.Subjects;

internal sealed class StoreGrain(Projector projector, TermsCache terms)
    : SubjectGrain<StoreState>("store", projector, terms),
        IStoreGrain
{
    protected override IFold<StoreState> FoldOf(string subject, FleetTerms terms) => new StoreFold(terms);
}
