using MathNet.Numerics.LinearAlgebra;

namespace JointPm.Models.Numerics;

/// <summary>A constant plus a weighted sum of variables.</summary>
internal sealed record Affine(double Constant, (int Variable, double Weight)[] Terms)
{
    public static implicit operator Affine(double constant) => new(constant, []);

    public static Affine operator +(Affine a, Affine b) => new(a.Constant + b.Constant, [.. a.Terms, .. b.Terms]);

    public static Affine operator -(Affine a, Affine b) => a + (-1 * b);

    public static Affine operator *(double factor, Affine a) =>
        new(factor * a.Constant, Array.ConvertAll(a.Terms, term => (term.Variable, factor * term.Weight)));

    public double At(double[] values) => Constant + Terms.Sum(term => term.Weight * values[term.Variable]);

    /// <summary>Adds a multiple of the weights' outer product with themselves.</summary>
    public void AddOuterTo(Matrix<double> matrix, double factor)
    {
        foreach (var (i, a) in Terms)
        {
            foreach (var (j, b) in Terms)
            {
                matrix[i, j] += factor * a * b;
            }
        }
    }

    /// <summary>Adds a multiple of the weights.</summary>
    public void AddTo(Vector<double> vector, double factor)
    {
        foreach (var (variable, weight) in Terms)
        {
            vector[variable] += factor * weight;
        }
    }
}
