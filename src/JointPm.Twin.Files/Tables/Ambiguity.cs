namespace JointPm.Twin.Files.Tables;

/// <summary>The first cell that reads in two ways, which is the one to name if no other settles it.</summary>
internal sealed record Ambiguity(int Line, Column Column, string Text);
