// Package segment cuts objects out of a picture, given a box, strokes or a
// rough mask.
//
// Each label is a terminal of a multiway cut. The cut is annealed on a few
// thousand regions, with the colour models refitted as β rises, and then on
// the pixels near its boundary, from coarse to full resolution. The result
// holds the mask and the soft assignments of every stage.
//
// Labels in [Marks] share one cut. A picture may instead hold any number of
// [Object] values (instances), each solved in its own window by
// [Picture.SegmentObject]; [Picture.Settle] then divides the pixels that several
// claim, and [Picture.SegmentObjects] does both.
//
// [Propagate] carries masks through a video or a stack of slices. Each frame is
// one more such cut, which starts from the soft assignments of the frame before.
//
// One unary term comes from a network: a small one that is built in, or with
// [Options.Model] a decoder on a pretrained encoder, which knows everyday objects.
//
// The steps are packages under internal, in the order of a solve: learned asks
// the network, superpixel builds the graph, seeds lays the marks on it, evidence
// gives the unary terms, descent takes the cut to the pixels, and settle divides
// contested pixels. In a sequence, span orders the frames and carry gives their evidence.
//
// A result depends only on the picture, the marks and the options: not on the
// number of cores, nor on what was solved before.
package segment
