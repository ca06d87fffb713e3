namespace VascNotebooks.Formats.Flac;

/// <summary>Decodes one channel of one frame (RFC 9639, section 9.2).</summary>
internal static class FlacSubframe
{
    private const int Constant = 0, Verbatim = 1, FirstFixed = 8, FirstLinear = 32;
    private static readonly long[][] FixedPredictors = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

    /// <summary>Returns false for a subframe that breaks the format.</summary>
    public static bool Decode(ref BitReader reader, int bits, Span<long> samples)
    {
        // The bit above the six of the type must be 0, so that a 1 there gives a type that is refused.
        int type = (int)reader.Unsigned(7);
        long wasted = reader.Unsigned(1) == 1 ? reader.Unary() + 1 : 0;
        if (wasted >= bits)
            return false;
        bits -= (int)wasted;

        if (type == Constant)
            samples.Fill(reader.Signed(bits));
        else if (type == Verbatim)
            ReadPlain(ref reader, bits, samples);
        else if (!DecodePredicted(ref reader, type, bits, samples))
            return false;

        for (int i = 0; wasted > 0 && i < samples.Length; i++)
            samples[i] <<= (int)wasted;
        return !reader.Overran;
    }

    private static bool DecodePredicted(ref BitReader reader, int type, int bits, Span<long> samples)
    {
        bool isLinear = type is >= FirstLinear and < 2 * FirstLinear;
        int order = isLinear ? type - FirstLinear + 1 : type - FirstFixed;
        if (order < 0 || order > samples.Length || (!isLinear && order >= FixedPredictors.Length))
            return false;
        ReadPlain(ref reader, bits, samples[..order]);

        long[] coefficients = isLinear ? new long[order] : FixedPredictors[order];
        int shift = 0;
        if (isLinear)
        {
            int precision = (int)reader.Unsigned(4) + 1;
            shift = (int)reader.Signed(5);
            ReadPlain(ref reader, precision, coefficients);
        }

        if (shift < 0 || !ReadResiduals(ref reader, order, samples))
            return false;
        for (int i = order; i < samples.Length; i++)
        {
            long prediction = 0;
            for (int lag = 0; lag < coefficients.Length; lag++)
                prediction += coefficients[lag] * samples[i - 1 - lag];
            samples[i] += prediction >> shift;
        }

        return true;
    }

    private static bool ReadResiduals(ref BitReader reader, int order, Span<long> samples)
    {
        int method = (int)reader.Unsigned(2), partitions = 1 << (int)reader.Unsigned(4), size = samples.Length / partitions;
        if (method > 1 || size * partitions != samples.Length || size < order)
            return false;

        int parameterBits = 4 + method, escape = (1 << parameterBits) - 1;
        for (int partition = 0; partition < partitions && !reader.Overran; partition++)
        {
            Span<long> residuals = samples[Math.Max(partition * size, order)..((partition + 1) * size)];
            int parameter = (int)reader.Unsigned(parameterBits);
            if (parameter == escape)
                ReadPlain(ref reader, (int)reader.Unsigned(5), residuals);
            else
                ReadRice(ref reader, parameter, residuals);
        }

        return true;
    }

    private static void ReadRice(ref BitReader reader, int parameter, Span<long> residuals)
    {
        foreach (ref long residual in residuals)
        {
            long folded = reader.Unary() << parameter | reader.Unsigned(parameter);
            residual = folded >> 1 ^ -(folded & 1);
        }
    }

    private static void ReadPlain(ref BitReader reader, int bits, Span<long> values)
    {
        foreach (ref long value in values)
            value = reader.Signed(bits);
    }
}
