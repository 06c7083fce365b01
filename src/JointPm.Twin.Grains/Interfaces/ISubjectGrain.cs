using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Tools;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Grains.Interfaces;

/// <summary>The twin of one machine, warehouse, tool or store, keyed by a <see cref="SubjectKey"/>.</summary>
[Alias("jointpm.ISubjectGrain`1")]
internal interface ISubjectGrain<TState> : IGrainWithStringKey
{
    /// <summary>Takes newly committed events. Repeats, gaps and late events are all safe.</summary>
    [Alias("Apply")]
    Task Apply(Delivery delivery);

    [Alias("Read")]
    Task<TState> Read(Cut cut);
}

[Alias("jointpm.IMachineGrain")]
internal interface IMachineGrain : ISubjectGrain<MachineState>;

[Alias("jointpm.IWarehouseGrain")]
internal interface IWarehouseGrain : ISubjectGrain<WarehouseState>;

[Alias("jointpm.IToolGrain")]
internal interface IToolGrain : ISubjectGrain<ToolState>;

[Alias("jointpm.IStoreGrain")]
internal interface IStoreGrain : ISubjectGrain<StoreState>;

/// <param name="Terms">The sequence of the last change of terms.</param>
/// <param name="Previous">The events follow on only if the grain has seen the log up to this sequence.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Delivery")]
internal sealed record Delivery(
    [property: Id(0)] int Fleet,
    [property: Id(1)] long Terms,
    [property: Id(2)] long Previous,
    [property: Id(3)] LoggedEvent[] Events
);

/// <summary>The point of the log at which to read.</summary>
/// <param name="Terms">The sequence of the last change of terms up to <paramref name="Sequence"/>.</param>
/// <param name="Changed">The subject's streams have no events after this, up to <paramref name="Sequence"/>.</param>
/// <param name="Now">The time to which the state is carried.</param>
/// <param name="AsOf">If set, later events are left out.</param>
/// <param name="IsHead">Whether the log ended here when the read began.</param>
/// <param name="IsPresent">Whether it is a read of now, even if it leaves out events that are dated far ahead.</param>
/// <param name="EndsWith">See <see cref="FleetTerms.EndsWith"/>.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Cut")]
internal sealed record Cut(
    [property: Id(0)] int Fleet,
    [property: Id(1)] long Sequence,
    [property: Id(2)] long Terms,
    [property: Id(3)] long Changed,
    [property: Id(4)] DateTimeOffset Now,
    [property: Id(5)] DateTimeOffset? AsOf,
    [property: Id(6)] bool IsHead,
    [property: Id(7)] bool IsPresent,
    [property: Id(8)] int? EndsWith
);
