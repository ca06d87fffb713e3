using System.Text.Json;
using VascNotebooks.Tables;
using static VascNotebooks.Learning.Models.OnnxGraph;

namespace VascNotebooks.Learning.Models;

/// <summary>
/// A <see cref="Scorer"/> as ONNX, with its imputing and scaling. ML.NET's converter needs the trainer's own objects, which a model that
/// was read from a file no longer has.
/// </summary>
internal static class OnnxExport
{
    public static byte[] Of(ModelFile model)
    {
        var graph = new OnnxGraph();
        string features = Standardise(graph, model.Scorer);
        string mean = graph.Apply(
            "Mean", [.. model.Scorer.Members.Select(member => LogOdds(graph, member, features, model.Features.Length))]);
        return graph.Finish("Sigmoid", mean, model.Features.Length, model.KitVersion,
        [
            ("features", JsonSerializer.Serialize(model.Features, Formats.JsonSettings.Plain)),
            ("positive", model.Positive),
            ("calibration", Summary.Spell(model.Calibration)),
            ("settings", model.Settings ?? ""),
            ("simulated", model.Training.Simulated ? "true" : "false"),
        ]);
    }

    private static string Standardise(OnnxGraph graph, Scorer scorer)
    {
        string centred = graph.Apply(
            "Sub", [graph.Apply("Cast", [Input], Attribute("to", OnnxGraph.Double)), graph.DoubleRow(scorer.Means)]);
        string scaled = graph.Apply("Cast", [graph.Apply("Div", [centred, graph.DoubleRow(scorer.Sds)])], Attribute("to", Float));
        string missing = graph.Apply("Or", [graph.Apply("IsNaN", [Input]), graph.Apply("IsInf", [Input])]);
        return Clip(graph, graph.Apply("Where", [missing, graph.Constant(0), scaled]), Scorer.Limit);
    }

    private static string LogOdds(OnnxGraph graph, Member member, string features, int count)
    {
        string sum = graph.Apply("MatMul", [features, graph.Column(member.Weights.Length > 0 ? member.Weights : new double[count])]);
        if (member.Trees.Length > 0)
            sum = graph.Apply("Add", [sum, Trees(graph, member.Trees, features)]);
        if (member.IsVote)
            sum = graph.Apply("Mul", [graph.Apply("Atanh", [Clip(graph, sum, Member.MostVote)]), graph.Constant(2)]);
        return graph.Apply("Add", [sum, graph.Constant((float)member.Bias)]);
    }

    private static string Clip(OnnxGraph graph, string values, double limit) =>
        graph.Apply("Clip", [values, graph.Constant((float)-limit), graph.Constant((float)limit)]);

    // Within a tree, the splits keep their numbers and the leaves follow them.
    private static string Trees(OnnxGraph graph, Tree[] trees, string features)
    {
        (int Number, Tree Tree, int Id, bool IsLeaf)[] nodes = [.. trees.SelectMany((tree, number) =>
            Enumerable.Range(0, tree.Features.Length + tree.Leaves.Length).Select(id => (number, tree, id, id >= tree.Features.Length)))];
        var leaves = Array.FindAll(nodes, node => node.IsLeaf);
        static int Id(Tree tree, int child) => child >= 0 ? child : tree.Features.Length + ~child;
        return graph.Apply("TreeEnsembleRegressor", [features],
            Attribute("n_targets", 1),
            Attribute("nodes_treeids", nodes.Select(node => node.Number)),
            Attribute("nodes_nodeids", nodes.Select(node => node.Id)),
            Attribute("nodes_modes", nodes.Select(node => node.IsLeaf ? "LEAF" : "BRANCH_LEQ")),
            Attribute("nodes_featureids", nodes.Select(node => node.IsLeaf ? 0 : node.Tree.Features[node.Id])),
            Attribute("nodes_values", nodes.Select(node => node.IsLeaf ? 0 : node.Tree.Thresholds[node.Id])),
            Attribute("nodes_truenodeids", nodes.Select(node => node.IsLeaf ? 0 : Id(node.Tree, node.Tree.Left[node.Id]))),
            Attribute("nodes_falsenodeids", nodes.Select(node => node.IsLeaf ? 0 : Id(node.Tree, node.Tree.Right[node.Id]))),
            Attribute("target_treeids", leaves.Select(leaf => leaf.Number)),
            Attribute("target_nodeids", leaves.Select(leaf => leaf.Id)),
            Attribute("target_ids", leaves.Select(_ => 0)),
            Attribute("target_weights", leaves.Select(leaf => (float)leaf.Tree.Leaves[leaf.Id - leaf.Tree.Features.Length])));
    }
}
