// Package inspector is the β inspector: it steps through the stages of a solve,
// plots them, and reads out p(j|i) under the pointer.
package inspector
