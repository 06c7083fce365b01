using JointPm.Planning.Rules;
using static JointPm.Planning.Solver.SolverTuning.Pricing;

namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// The dynamic programme of one machine, backwards over periods and shifts since a service. The layers for after its
/// first service belong to its kind; it recomputes them only up to the last period in which its rules or prices are its
/// own. A minimum term is no dimension of the table: it is a short chain of rows, or an estimate if it is long.
/// </summary>
internal sealed class ValueTables(int horizon)
{
    private const double Never = double.PositiveInfinity;

    private readonly RowFiller _rows = new();
    private readonly Layer[] _shared = New<Layer>(horizon);
    private readonly Layer[] _private = New<Layer>(horizon);

    // By period, the one of those two that is in use.
    private readonly Layer[] _layers = new Layer[horizon + 1];

    // By period: before its first service, after that within its opening commitment, and within a new one.
    private readonly AgeRow[] _own = New<AgeRow>(horizon);
    private readonly AgeRow[] _firstTerm = New<AgeRow>(horizon);
    private readonly AgeRow[] _newTerm = New<AgeRow>(horizon);

    // By period, how many ages the machine can have after a service.
    private readonly int[] _ages = new int[horizon + 1];
    private Offer _offer = null!;
    private Request _request = null!;
    private int _sharedFrom;
    private int _privateUntil;

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _rows.Work;

    private MachineKind Kind => _offer.Kind;

    /// <summary>
    /// A commitment that cannot be ended early is in the machine's rules, and needs no rows of its own.
    /// </summary>
    private Term FirstTerm =>
        new(_firstTerm, Kind.Lease?.EarlyReturnShare is null ? 0 : _request.Machine.CommittedPeriods);

    public void Begin(Offer offer)
    {
        _offer = offer;
        _sharedFrom = horizon;
        _rows.Begin(offer);
    }

    /// <summary>The least priced cost of a machine of the kind, or infinity if its rules admit no schedule.</summary>
    public double Solve(Request request)
    {
        _privateUntil = request.PeriodsOfItsOwn();
        ShareFrom(_privateUntil);
        Array.Copy(_private, _layers, _privateUntil);
        return Revise(request, periods: horizon);
    }

    /// <summary>The same for a request that differs from the last one only in its prices of so many periods.</summary>
    public double Revise(Request request, int periods)
    {
        _request = request;
        _rows.OnlyWhenForced = request.Machine.ServicedOnlyWhenForced;
        CountAges();
        var estimatesFrom = EstimatesFrom();
        for (var k = Math.Min(periods, _privateUntil) - 1; k >= 0; k--)
        {
            FillLayer(k, request, _ages[k], estimates: k >= estimatesFrom);
        }

        if (!request.Machine.StartsOnSite)
        {
            return _layers[0].Away;
        }

        FillFirstStay(periods);
        return _own[0][0];
    }

    /// <summary>The steps behind the last finite value.</summary>
    public Step[] Trace()
    {
        var steps = new Step[horizon];
        var onSite = _request.Machine.StartsOnSite;
        var term = FirstTerm;
        var isOwn = true;
        var age = 0;
        for (var k = 0; k < horizon; k++)
        {
            var arrives = !onSite;
            if (arrives)
            {
                if (_layers[k].Install >= _layers[k].StayAway)
                {
                    continue;
                }

                term = FillNewTerm(installed: k);
                isOwn = false;
                age = 0;
            }

            var stage = isOwn ? OwnStage(k) : StageOf(term, k);
            steps[k] = _rows.BestStep(age, arrives ? stage with { Leave = Never } : stage);
            onSite = steps[k].OnSite;
            isOwn &= !steps[k].Service;
            age = (steps[k].Service ? 0 : age) + steps[k].Shifts;
        }

        return steps;
    }

    private static T[] New<T>(int horizon)
        where T : new() => [.. Enumerable.Range(0, horizon + 1).Select(_ => new T())];

    /// <summary>Fills the kind's shared layers back to a period, as far as no earlier machine has.</summary>
    private void ShareFrom(int period)
    {
        _rows.OnlyWhenForced = false;
        _shared.CopyTo(_layers, 0);
        while (_sharedFrom > period)
        {
            _sharedFrom--;
            FillLayer(_sharedFrom, request: null, Kind.AgesAfter(_sharedFrom), estimates: Kind.Term > LongestExactTerm);
        }
    }

    /// <summary>A period in which the machine had to be serviced or away limits the ages that it can have.</summary>
    private void CountAges()
    {
        var periodsRun = 0;
        for (var k = 0; k < horizon; k++)
        {
            _ages[k] = Kind.AgesAfter(periodsRun);
            periodsRun = _request.Rules[k].Allows(Choices.Unserviced) ? periodsRun + 1 : 1;
        }
    }

    /// <summary>The first of its own periods in which an installation is estimated, or else the horizon.</summary>
    private int EstimatesFrom()
    {
        if (Kind.Term <= LongestExactTerm || _request.Rules.DemandHours())
        {
            // Pinned hours can leave an age with no way on, and the estimate cannot tell which ages those are.
            return horizon;
        }

        var first = horizon;
        var rows = 0L;
        for (var k = _privateUntil - 1; k >= 0; k--)
        {
            if (CanInstall(k, _request))
            {
                first = k;
                rows += Math.Min(Kind.Term, horizon - k);
            }
        }

        return rows > LongestExactTerm * horizon ? first : horizon;
    }

    private bool CanInstall(int k, Request? request) =>
        Kind.CanBeInstalledIn(k)
        && (
            request is null || (request.Rules[k].Allows(Choices.OnSite) && (k == 0 || request.Rules[k - 1].AllowsAway))
        );

    private void FillLayer(int k, Request? request, int ages, bool estimates)
    {
        var layer = _layers[k];
        layer.Menu.Write(k, _offer, request);
        layer.StayAway = layer.Menu.Away + _layers[k + 1].Away;
        _rows.Fill(layer.Free, ages, StageOf(Term.None, k));
        if (estimates)
        {
            LongTerms.FillStaying(layer, _layers[k + 1], ages, Kind, _rows);
        }

        layer.Install = CanInstall(k, request) ? ValueOfInstalling(k, estimates) : Never;
        layer.Away = Math.Min(layer.StayAway, layer.Install);
    }

    private double ValueOfInstalling(int k, bool estimates) =>
        estimates
            ? LongTerms.Estimate(k, _layers, Kind)
            : Kind.Lease!.CostOfMoves(installs: 1) + FillNewTerm(installed: k).Rows[k][0];

    private Term FillNewTerm(int installed)
    {
        var term = new Term(_newTerm, installed + Kind.Term);
        for (var k = Math.Min(horizon, term.FreeFrom) - 1; k >= installed; k--)
        {
            var stage = StageOf(term, k);
            var ages = Math.Min(Kind.AgesAfter(k - installed), AgesIn(k));
            _rows.Fill(term.Rows[k], ages, k == installed ? stage with { Leave = Never } : stage);
        }

        return term;
    }

    private int AgesIn(int k) => ReferenceEquals(_layers[k], _shared[k]) ? Kind.AgesAfter(k) : _ages[k];

    private void FillFirstStay(int periods)
    {
        var term = FirstTerm;
        for (var k = Math.Min(periods, term.FreeFrom) - 1; k >= 0; k--)
        {
            _rows.Fill(term.Rows[k], _ages[k], StageOf(term, k));
        }

        // Its own ages cannot outlast a period in which it must be serviced or away.
        var forced = Array.FindIndex(_request.Rules, rule => !rule.Allows(Choices.Unserviced));
        var machine = _request.Machine;
        for (var k = Math.Min(periods - 1, forced >= 0 ? forced : horizon); k >= 0; k--)
        {
            var ages = Math.Min(machine.Own.Count, (Math.Min(k, machine.ServiceDue) * Kind.MostShifts) + 1);
            _rows.Fill(_own[k], ages, OwnStage(k), RowOf(term, k).Escape);
        }
    }

    private Stage OwnStage(int k) =>
        StageOf(FirstTerm, k) with
        {
            Ages = _request.Machine.Own,
            Next = _own[k + 1],
            IsOverdue = k >= _request.Machine.ServiceDue,
        };

    private Stage StageOf(Term term, int k)
    {
        var next = RowOf(term, k + 1);
        var leave = Kind.CostToReturn(term.FreeFrom - k) + _layers[k].StayAway;
        return new Stage(_layers[k].Menu, Kind.Fresh, next, next, leave);
    }

    private AgeRow RowOf(Term term, int k) => k < term.FreeFrom && k < horizon ? term.Rows[k] : _layers[k].Free;

    /// <summary>A commitment, and its values by period until the machine is free of it.</summary>
    private readonly record struct Term(AgeRow[] Rows, int FreeFrom)
    {
        public static Term None { get; } = new([], FreeFrom: 0);
    }
}
