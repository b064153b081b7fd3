using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace TlTransient.Solver;

/// <summary>
/// Convolves some signals with a matrix of long responses, a step at a time and with no delay. The first lags are summed
/// directly,
/// and later ones by FFTs in ever longer partitions, so a step costs little more as the responses grow.
/// </summary>
internal sealed class Convolver
{
    /// <summary>The lags that are summed directly, and how much longer each stage's partitions are than the last one's.</summary>
    private const int Head = 128, Growth = 8;

    private readonly int ports, length;
    private readonly Func<int, int, int, int, double[]> kernel;

    /// <summary>
    /// By output: each input's first lags, with the inputs side by side and the oldest first, as in the history.
    /// </summary>
    private readonly double[][] heads;

    private readonly double[] history;
    private readonly List<Stage> stages = [];
    private long steps;
    private int end;

    /// <param name="length">Of the responses.</param>
    /// <param name="kernel">To an output, from an input: from some lag on, so many values.</param>
    public Convolver(int ports, int length, Func<int, int, int, int, double[]> kernel)
    {
        (this.ports, this.length, this.kernel, end) = (ports, length, kernel, Head * ports);
        history = new double[16 * Head * ports];
        heads = [.. Enumerable.Range(0, ports).Select(to =>
        {
            double[][] lags = [.. Enumerable.Range(0, ports).Select(from => kernel(to, from, 1, Head))];
            return Enumerable.Range(0, Head * ports).Select(k => lags[k % ports][Head - 1 - (k / ports)]).ToArray();
        })];
        for (long size = Head; size < length; size *= Growth)
            stages.Add(new(this, (int)size));
    }

    /// <summary>Takes the inputs of one step, and gives what all so far put out at the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Next(double[] inputs, double[] outputs)
    {
        if (end == history.Length)
            history.AsSpan(end - (Head * ports)).CopyTo(history.AsSpan(0, end = Head * ports));
        inputs.CopyTo(history, end);
        end += ports;
        for (int to = 0; to < ports; to++)
            outputs[to] = TensorPrimitives.Dot<double>(heads[to], history.AsSpan(end - (Head * ports), Head * ports));
        foreach (Stage stage in stages)
            stage.Next(steps, inputs, outputs);
        steps++;
    }

    /// <summary>The lags from one partition's length up to the next stage's, by overlap and save.</summary>
    private sealed class Stage(Convolver owner, int size)
    {
        private readonly int count = (int)Math.Min(Growth - 1, (owner.length - 1L) / size);
        private readonly List<double>[] recent = [.. owner.heads.Select(_ => new List<double>())];
        private readonly double[][] due = new double[owner.ports][];

        /// <summary>
        /// The spectra of the inputs' last stretches, the newest first; and of each partition, by output and input.
        /// </summary>
        private readonly List<Complex[][]> spectra = [];
        private readonly List<Complex[][][]> partitions = [];

        public void Next(long step, double[] inputs, double[] outputs)
        {
            int place = (int)(step % size);
            for (int k = 0; k < inputs.Length; k++)
            {
                recent[k].Add(inputs[k]);
                outputs[k] += due[k]?[place] ?? 0;
            }
            if (place == size - 1)
                Transform();
        }

        // The signals are real, so half of each spectrum is enough.
        private Complex[] Spectrum(IReadOnlyList<double> values, int from)
        {
            var all = new Complex[2 * size];
            for (int k = 0; k < values.Count; k++)
                all[from + k] = values[k];
            Fourier.Forward(all, FourierOptions.Matlab);
            return all[..(size + 1)];
        }

        // A partition is transformed only when the run gets that far.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Transform()
        {
            spectra.Insert(0, [.. recent.Select(values => Spectrum(values, (2 * size) - values.Count))]);
            Array.ForEach(recent, values => values.RemoveRange(0, values.Count - size));
            if (spectra.Count > count)
            {
                spectra.RemoveAt(count);
            }
            else
            {
                partitions.Add([.. recent.Select((_, to) =>
                    recent.Select((_, from) =>
                        Spectrum(owner.kernel(to, from, 1 + (spectra.Count * size), size), 0)).ToArray())]);
            }

            var sum = new Complex[2 * size];
            for (int to = 0; to < due.Length; to++)
            {
                Array.Clear(sum);
                for (int k = 0; k < spectra.Count * due.Length; k++)
                {
                    (int age, int from) = Math.DivRem(k, due.Length);
                    (Complex[] response, Complex[] input) = (partitions[age][to][from], spectra[age][from]);
                    for (int bin = 0; bin < input.Length; bin++)
                        sum[bin] += response[bin] * input[bin];
                }
                for (int bin = 1; bin < size; bin++)
                    sum[^bin] = Complex.Conjugate(sum[bin]);
                Fourier.Inverse(sum, FourierOptions.Matlab);
                due[to] ??= new double[size];
                for (int k = 0; k < size; k++)
                    due[to][k] = sum[size + k].Real;
            }
        }
    }
}
