// Package segment cuts objects out of a picture, given a box, strokes or a
// rough mask.
//
// Each label is a terminal of a multiway cut. The cut is annealed on a few
// thousand regions, with the colour models refitted as β rises, and then on
// the pixels near its boundary, from coarse to full resolution. The result
// holds the mask and the soft assignments of every stage.
//
// A result depends only on the picture, the marks and the options: not on the
// number of cores, nor on what was solved before.
package segment
