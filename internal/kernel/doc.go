// Package kernel holds Kerf's innermost loops. Each has a pure Go form and,
// on processors with AVX2, a vector twin that gives the same bits: both do the
// same float32 operations in the same order. The float32 conversions around
// products keep the compiler from fusing them with the next addition.
//
// The build tag purego leaves the vector forms out.
package kernel
