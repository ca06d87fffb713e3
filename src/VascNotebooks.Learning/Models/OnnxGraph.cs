namespace VascNotebooks.Learning.Models;

/// <summary>Builds an ONNX model with one input and one output. The field numbers are those of onnx.proto.</summary>
internal sealed class OnnxGraph
{
    public const string Input = "features", Output = "probability";
    public const int Float = 1, Double = 11;

    private const int IrVersion = 8, Opset = 13, MlOpset = 1;
    private const string MlDomain = "ai.onnx.ml";
    private const int IntType = 2, FloatsType = 6, IntsType = 7, StringsType = 8;

    private readonly List<ProtoMessage> nodes = [], constants = [];

    public static ProtoMessage Attribute(string name, long value) => Named(name, IntType).Integers(3, value);

    public static ProtoMessage Attribute(string name, IEnumerable<int> values) =>
        Named(name, IntsType).Integers(8, values.Select(value => (long)value));

    public static ProtoMessage Attribute(string name, IEnumerable<float> values) => Named(name, FloatsType).Floats(7, values);

    public static ProtoMessage Attribute(string name, IEnumerable<string> values) => Named(name, StringsType).Texts(9, values);

    /// <summary>Adds an operator, and gives the name of its result.</summary>
    public string Apply(string operation, string[] inputs, params ProtoMessage[] attributes) =>
        Add(operation, inputs, $"step{nodes.Count}", attributes);

    public string Constant(float value) => AddConstant(new ProtoMessage().Integers(2, Float).Floats(4, value));

    public string Column(double[] values) =>
        AddConstant(new ProtoMessage().Integers(1, values.Length, 1).Integers(2, Float).Floats(4, values.Select(value => (float)value)));

    public string DoubleRow(double[] values) =>
        AddConstant(new ProtoMessage().Integers(1, values.Length).Integers(2, Double).Doubles(10, values));

    /// <summary>Ends the graph with a last operator, and gives the file.</summary>
    public byte[] Finish(string operation, string input, int features, string producerVersion,
        IEnumerable<(string Key, string Value)> metadata)
    {
        Add(operation, [input], Output, []);
        ProtoMessage graph = new ProtoMessage().Messages(1, nodes).Texts(2, "classifier").Messages(5, constants)
            .Messages(11, Matrix(Input, features)).Messages(12, Matrix(Output, 1));
        return new ProtoMessage().Integers(1, IrVersion).Texts(2, "VascNotebooks").Texts(3, producerVersion).Messages(7, graph)
            .Messages(8, new ProtoMessage().Texts(1, "").Integers(2, Opset), new ProtoMessage().Texts(1, MlDomain).Integers(2, MlOpset))
            .Messages(14, metadata.Select(entry => new ProtoMessage().Texts(1, entry.Key).Texts(2, entry.Value)))
            .ToArray();
    }

    private static ProtoMessage Named(string name, int type) => new ProtoMessage().Texts(1, name).Integers(20, type);

    // A float tensor with a row per window.
    private static ProtoMessage Matrix(string name, int columns)
    {
        ProtoMessage shape = new ProtoMessage().Messages(
            1, new ProtoMessage().Texts(2, "windows"), new ProtoMessage().Integers(1, columns));
        return new ProtoMessage().Texts(1, name).Messages(
            2, new ProtoMessage().Messages(1, new ProtoMessage().Integers(1, Float).Messages(2, shape)));
    }

    private string Add(string operation, string[] inputs, string output, ProtoMessage[] attributes)
    {
        string domain = operation.StartsWith("TreeEnsemble", StringComparison.Ordinal) ? MlDomain : "";
        nodes.Add(new ProtoMessage().Texts(1, inputs).Texts(2, output).Texts(4, operation).Messages(5, attributes).Texts(7, domain));
        return output;
    }

    private string AddConstant(ProtoMessage tensor)
    {
        string name = $"constant{constants.Count}";
        constants.Add(tensor.Texts(8, name));
        return name;
    }
}
