// Package dynamic follows the minimum multiway cut of a graph whose weights
// move, Ẇ = 𝓕(W, U), and steers them by the control law of Baranwal,
// Srivastava and Salapaka:
//
//	U̇ = −[C₀ + (α + √(α² + (4μ‖U‖²)²)) / (4μ‖U‖²)] U
//
// Here α is twice the rate at which the cut grows. The law makes the energy
// F = cut + μ‖U‖² fall for as long as any control is left. The cut is taken on
// the squares of the weights, so those may be negative, and at β → ∞, where
// the partition is hard. The norm runs over the whole matrix U, in which an
// undirected edge stands twice.
//
// [Track] solves the graph once, with [solver.Cut], and from then on repairs
// the partition. With two terminals it switches when the optimum does.
package dynamic
