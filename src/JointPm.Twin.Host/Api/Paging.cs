using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Host.Input;
using Microsoft.AspNetCore.Mvc;

namespace JointPm.Twin.Host.Api;

/// <summary>What every list takes.</summary>
internal sealed class Paging
{
    // Whole numbers are exact in a double up to here.
    private const double LargestNumber = 9e15;

    [FromQuery(Name = "after"), Description("The last page's next.")]
    public string? After { get; init; }

    [FromQuery(Name = "limit"), Description("The most items on a page.")]
    public string? Limit { get; init; }

    /// <summary>For a list whose items are numbered from 1.</summary>
    public long AfterNumber => (long)(Words.Number(After, "after", 0, LargestNumber) ?? 0);

    /// <summary>For such a list that is given backwards: whether a number comes after the last page's.</summary>
    public bool IsBelowAfter(int number) => After is null || number < AfterNumber;

    /// <param name="items">One more than the page holds, if there are more.</param>
    public static Page<T> Cut<T>(List<T> items, int size, Func<T, string> id) =>
        items.Count > size ? new(items[..size], id(items[size - 1])) : new(items);

    public int Size(int usual, int most) => Math.Min(most, Words.Whole(Limit, "limit", least: 1) ?? usual);

    /// <summary>A page of a list that is held whole, in the list's own order.</summary>
    public Page<T> Of<T>(List<T> items, Func<T, string> id)
    {
        var last = items.FindIndex(item => id(item) == After);
        if (After is not null && last < 0)
        {
            throw new InvalidInputException(
                "after",
                $"'{Spelling.Clip(After)}' is not in the list; use the last page's next"
            );
        }

        return Cut(items[(last + 1)..], Size(usual: int.MaxValue, most: int.MaxValue), id);
    }
}
