using System.Security.Cryptography;
using System.Text;

namespace JointPm.Twin.Domain.Events;

/// <summary>A short name for some text, the same in every release. Stored ids and checkpoints depend on it.</summary>
internal static class Digest
{
    private const int Bytes = 16;

    public static byte[] BytesOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text))[..Bytes];

    public static string Of(string text) => Convert.ToHexStringLower(BytesOf(text));
}
