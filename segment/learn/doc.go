// Package learn labels pictures from a few examples. [Train] fits a small classifier, in seconds, to whatever has been
// marked: finished pictures, a few objects of an unfinished one, strokes, and suggestions that were rejected.
// [Classifier.Predict] takes its log-odds as the unary term of a multiway cut among the classes, and then divides
// touching objects by a cut among their cores.
//
// It chooses its scale from the examples, and works in tiles, so a picture may be large and hold thousands of objects.
package learn
