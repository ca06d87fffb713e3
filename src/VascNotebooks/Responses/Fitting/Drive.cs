using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace VascNotebooks.Responses.Fitting;

/// <summary>A stimulus laid on a time grid. It gives the exact states of a system at the grid's points, for any delay.</summary>
internal sealed class Drive
{
    // Each distinct position between two grid points costs a matrix exponential. Past this many edges, as in a recorded channel,
    // every edge is shared between the nearest two of a few fixed positions, which keeps its size and its mean time.
    private const int MostExactEdges = 64;
    private const double FinestPositionS = 0.02;
    private const int MostPositions = 16;
    private const double Slack = 1e-9;

    // Keeps a decayed state out of the subnormal numbers, which are slow.
    private const double Floor = 1e-60;

    private readonly (long Slot, int Phase, double Size)[] edges;
    private readonly double[] phases;
    private readonly (long Shift, Vector256<double> Kick)[] arrivals;
    private readonly Vector256<double>[] states;
    private readonly bool impulses;
    private readonly double stepS;

    public Drive(FitWindow window, double startS, double stepS, int points)
    {
        (impulses, this.stepS, states) = (window.Stimulus.IsImpulses, stepS, new Vector256<double>[points]);
        (double Position, double Size)[] placed = [.. window.Edges.Select(edge => ((edge.TimeS - startS) / stepS, edge.Size))];
        if (placed.Length <= MostExactEdges)
        {
            phases = [.. placed.Select(edge => edge.Position)];
            edges = [.. placed.Select((edge, index) => (0L, index, edge.Size))];
        }
        else
        {
            int positions = (int)Math.Clamp(Math.Ceiling(stepS / FinestPositionS), 1, MostPositions);
            phases = [.. Enumerable.Range(0, positions).Select(phase => (double)phase / positions)];
            edges = Shared(placed, positions);
        }

        arrivals = new (long, Vector256<double>)[phases.Length];
    }

    /// <summary>Fills a column per state. A column beyond the system's order gets the delayed stimulus itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Respond(in Dynamics system, double delayS, double[][] columns)
    {
        for (int phase = 0; phase < phases.Length; phase++)
        {
            double position = phases[phase] + delayS / stepS, next = Math.Ceiling(position - Slack);
            Matrix4 toNextPoint = system.Advance(Math.Max(next - position, 0) * stepS);
            arrivals[phase] = ((long)next, toNextPoint * (impulses ? system.ImpulseKick : Dynamics.StepKick));
        }

        Matrix4 step = system.Advance(stepS);
        Span<double> direct = columns.Length > system.Order ? columns[^1] : default;
        Vector256<double> state = default;
        double level = 0;
        long slot = Math.Min(SlotOf(0), 0);
        for (int edge = 0; slot < states.Length; edge++)
        {
            long until = Math.Clamp(SlotOf(edge), slot, states.Length);
            if (slot < 0 && until > slot)
            {
                long skipped = Math.Min(until, 0) - slot;
                state = (skipped == 1 ? step : system.Advance(skipped * stepS)) * state;
                slot += skipped;
            }

            if (until > slot)
            {
                state = Coast(step, state, level, states.AsSpan((int)slot, (int)(until - slot)));
                if (!direct.IsEmpty)
                    direct[(int)slot..(int)until].Fill(level);
                slot = until;
            }

            if (edge < edges.Length)
            {
                state += arrivals[edges[edge].Phase].Kick * edges[edge].Size;
                level += impulses ? 0 : edges[edge].Size;
            }
        }

        Scatter(states, columns.AsSpan(0, Math.Min(columns.Length, system.Order)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector256<double> Coast(Matrix4 step, Vector256<double> state, double level, Span<Vector256<double>> states)
    {
        Vector256<double> rest = Vector256.CreateScalar(level), floor = Vector256.Create(Floor);
        for (int i = 0; i < states.Length; i++)
        {
            states[i] = state + rest;
            state = step * state + floor;
        }

        return state;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(Vector256<double>[] states, Span<double[]> columns)
    {
        ReadOnlySpan<double> flat = MemoryMarshal.Cast<Vector256<double>, double>(states);
        for (int j = 0; j < columns.Length; j++)
        {
            double[] column = columns[j];
            for (int i = 0; i < column.Length; i++)
                column[i] = flat[i * Dynamics.MostPoles + j];
        }
    }

    private static (long, int, double)[] Shared((double Position, double Size)[] placed, int positions)
    {
        var sizes = new Dictionary<long, double>();
        foreach ((double position, double size) in placed)
        {
            long tick = (long)Math.Floor(position * positions);
            double later = position * positions - tick;
            sizes[tick] = sizes.GetValueOrDefault(tick) + size * (1 - later);
            sizes[tick + 1] = sizes.GetValueOrDefault(tick + 1) + size * later;
        }

        return [.. sizes.OrderBy(entry => entry.Key).Select(entry =>
        {
            long slot = (long)Math.Floor((double)entry.Key / positions);
            return (slot, (int)(entry.Key - slot * positions), entry.Value);
        })];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long SlotOf(int edge) => edge < edges.Length ? edges[edge].Slot + arrivals[edges[edge].Phase].Shift : long.MaxValue;
}
