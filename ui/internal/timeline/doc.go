// Package timeline is the bar under a sequence's picture: a strip that shows every
// frame's state and doubt, and the commands that move through the frames and propagate
// masks to them.
package timeline
