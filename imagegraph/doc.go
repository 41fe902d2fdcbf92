// Package imagegraph turns a picture into sparse weighted graphs.
//
// The finest is the pixel graph: each pixel is joined to its eight neighbours
// by a weight that falls with their difference in RGB ([Grid]). Coarser levels
// come from halving the picture ([Halve]) and from merging pixels of like
// colour into a few thousand [Regions]. [Seeded] gives the pixel graph in the
// form that package solver cuts.
//
// Pictures may be sub-images; coordinates count from their top left pixel.
package imagegraph
