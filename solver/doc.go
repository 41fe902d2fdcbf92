// Package solver finds minimum multiway cuts: given a weighted graph and k of
// its nodes, the terminals, it splits the nodes into k parts that hold one
// terminal each, with as little weight between the parts as possible.
//
// [Cut] takes a whole [Graph] and returns a partition with a proved lower bound.
// [CutSets] fixes a set of nodes for each part, and [CutGonum] does so in a graph
// of gonum's. The problem is NP-hard for k ≥ 3, so cut and bound need not meet;
// [Result.Optimal] says whether they did.
//
// At its heart is deterministic annealing, after Baranwal, Srivastava and
// Salapaka, "Multiway k-Cut in Static and Dynamic Graphs: A Maximum Entropy
// Principle Approach". Each node i holds a distribution p(j|i) over the
// terminals, uniform at first, which hardens as the inverse temperature β
// rises. [Options.Observe] shows each [Stage] of that. An [Annealer] is the
// annealing alone, for callers that bring their own schedule or change the
// problem as it cools.
package solver
