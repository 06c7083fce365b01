using JointPm.Planning.Rules;

namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// Values a long lease without a table for each date that it could begin on. No way through a term costs less than the
/// fall in <see cref="Layer.Staying"/> from its start to its end. Taking the most favourable age at the end makes that
/// a lower bound, and one that is out by about a service at the most (docs/solver.md).
/// </summary>
internal static class LongTerms
{
    private static readonly AgeRow Nothing = new();

    /// <summary>Fills a layer's values for staying. Those for being free or away must be known.</summary>
    public static void FillStaying(Layer layer, Layer next, int ages, MachineKind kind, RowFiller rows)
    {
        if (layer.Menu.Rule.Allows(Choices.OnSite))
        {
            var stage = new Stage(layer.Menu, kind.Fresh, next.Staying, next.Staying, Leave: double.PositiveInfinity);
            rows.Fill(layer.Staying, ages, stage);
        }
        else
        {
            layer.Staying.End(length: 0, beyond: 0);
        }

        layer.FreeOverStaying = layer.Free.LeastExcessOver(layer.Staying, ages);
        if (kind.Lease!.EarlyReturnShare is not null)
        {
            layer.AwayOverStaying = layer.StayAway + Nothing.LeastExcessOver(layer.Staying, ages);
        }
    }

    /// <summary>A value that an installation in some period cannot beat.</summary>
    /// <param name="layers">By period, with one more for the horizon's end.</param>
    public static double Estimate(int installed, Layer[] layers, MachineKind kind)
    {
        var freeFrom = installed + kind.Term;
        var end = Math.Min(freeFrom, layers.Length - 1);
        var ofEnding = layers[end].FreeOverStaying;
        var ofLeavingEarly = double.PositiveInfinity;
        var canLeaveEarly = kind.Lease!.EarlyReturnShare is not null;
        for (var k = installed + 1; k < end && double.IsFinite(ofEnding); k++)
        {
            if (canLeaveEarly)
            {
                ofLeavingEarly = Math.Min(ofLeavingEarly, kind.CostToReturn(freeFrom - k) + layers[k].AwayOverStaying);
            }

            if (!layers[k].Menu.Rule.Allows(Choices.OnSite))
            {
                ofEnding = double.PositiveInfinity;
            }
        }

        return kind.Lease.CostOfMoves(installs: 1) + layers[installed].Staying[0] + Math.Min(ofEnding, ofLeavingEarly);
    }
}
