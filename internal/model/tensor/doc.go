// Package tensor holds the arithmetic of Kerf's networks. Activations have a
// row for each channel and a column for each token or pixel, so the vectors run
// along the columns and weights are read as they lie in their file.
//
// Each innermost loop has an AVX2 form, a NEON form and a plain twin, and the product
// one for AVX-512. All vector forms give the same bits, but that NEON ignores Round. The twin agrees
// with them to rounding, and the build tag purego selects it. No result depends
// on the number of cores.
package tensor
