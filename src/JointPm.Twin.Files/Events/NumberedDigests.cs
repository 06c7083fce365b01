using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Files.Events;

/// <summary>Short names for the texts of one file, in which equal texts are numbered from 1.</summary>
internal sealed class NumberedDigests
{
    private readonly Dictionary<Guid, int> _repeats = [];

    public string Next(string text)
    {
        var digest = new Guid(Digest.BytesOf(text));
        _repeats[digest] = _repeats.GetValueOrDefault(digest) + 1;
        return $"{digest:N}-{_repeats[digest]}";
    }
}
