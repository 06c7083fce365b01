namespace JointPm.Twin.Contracts;

/// <summary>What a silo and a client must agree on to find each other.</summary>
internal static class TwinCluster
{
    public const string Name = "jointpm";
    public const int UsualGatewayPort = 30000;
}
