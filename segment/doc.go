// Package segment cuts objects out of a picture, given a box, strokes or a
// rough mask.
//
// A picture has any number of [Object] values, each with marks of its own.
// [Picture.SegmentObjects] cuts each in its own window, and [Picture.Settle] then
// divides the pixels that two claim. [Marks] is a way to write objects by label,
// as a scribble file does.
//
// In a cut each label is a terminal. It is annealed on a few thousand
// superpixels, with the colour models refitted as β rises, and then on the pixels
// near its boundary, from coarse to full resolution. The result holds the mask and
// the soft assignments of every stage.
//
// Each network adds one unary term: a small one that is built in, or those of
// [Options.Model], which know everyday objects.
//
// [Propagate] takes masks through a video or a stack of slices, with one more
// such cut for each frame.
//
// A result depends only on the picture, the marks and the options: not on the
// number of cores, nor on what was solved before.
package segment
