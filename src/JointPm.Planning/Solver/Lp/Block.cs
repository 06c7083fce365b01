namespace JointPm.Planning.Solver.Lp;

/// <summary>Columns whose weights sum to 1: the known schedules of one machine, say.</summary>
internal sealed class Block
{
    public List<Column> Columns { get; } = [];

    /// <summary>The basic column whose weight is whatever the block's others leave.</summary>
    public required Column Key { get; set; }

    /// <summary>The ratio test's running sum of how fast the key's weight falls.</summary>
    public double Drain { get; set; }

    /// <summary>Keeps the basic columns, and so many of the others: those used most recently.</summary>
    public void Trim(int mostIdle)
    {
        for (var idle = Columns.Count(column => !column.IsBasic); idle > mostIdle; idle--)
        {
            Columns.Remove(Columns.Where(column => !column.IsBasic).MinBy(column => column.LastUsed)!);
        }
    }
}
