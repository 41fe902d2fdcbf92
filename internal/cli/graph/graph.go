// Package graph holds the commands on weighted graphs.
package graph

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/draw/plots"
	"github.com/kerf-cut/kerf/internal/files"
)

// Commands is this package's part of the grammar.
type Commands struct {
	Cut   cutCommand   `cmd:"" help:"Split a weighted graph between its terminals."`
	Track trackCommand `cmd:"" help:"Follow the cut of a graph whose weights move."`
}

// maxListed is the most items of a list that a report in words spells out.
const maxListed = 50

// readInput hands read a file, or standard input for "-", and its name. An
// interrupt ends the wait at once: opening or reading a pipe may block for
// good, so read is left behind, to end with the process.
func readInput[T any](e *console.Env, path string, read func(r io.Reader, name string) (*T, error)) (*T, error) {
	var (
		result *T
		err    error
		done   = make(chan struct{})
	)
	go func() {
		defer close(done)
		defer func() {
			if r := recover(); r != nil {
				err = fmt.Errorf("%s: internal error, please report it: %v", path, r)
			}
		}()
		if path == "-" {
			result, err = read(e.Stdin, "standard input")
			return
		}
		var f *os.File
		if f, err = os.Open(path); err == nil {
			defer f.Close()
			result, err = read(f, path)
		}
	}()
	select {
	case <-done:
		return result, err
	case <-e.Ctx.Done():
		return nil, e.Ctx.Err()
	}
}

// checkOutputs finds, before the work, what would spoil its end: a plot of no
// known kind, or an output that cannot be written or would replace the input or
// another output. Empty paths are not asked for.
func checkOutputs(input string, figures []string, others ...string) error {
	for _, path := range figures {
		if err := plots.CheckPath(path); path != "" && err != nil {
			return console.UsageError{Err: err}
		}
	}
	outputs := slices.DeleteFunc(slices.Concat(figures, others), func(path string) bool { return path == "" })
	if err := spare(input, outputs...); err != nil {
		return err
	}
	taken := map[string]bool{}
	for _, path := range outputs {
		full := files.Absolute(path)
		place := files.Physical(filepath.Join(files.Physical(filepath.Dir(full)), filepath.Base(full)))
		if taken[place] {
			return console.Usagef("%s is named for two outputs", path)
		}
		taken[place] = true
		if err := files.Check(path); err != nil {
			return err
		}
	}
	return nil
}

// spare refuses outputs that would replace an input.
func spare(input string, outputs ...string) error {
	for _, path := range outputs {
		if files.Spare(input, path) != nil {
			return console.Usagef("%s is the input, and would be overwritten", path)
		}
	}
	return nil
}

// saveFigure saves a figure, and warns of the names that it cannot show.
func saveFigure(e *console.Env, figure *plots.Figure, path string) error {
	if names := figure.Illegible(path); len(names) > 0 {
		e.Warn(fmt.Sprintf("%s: the font has no glyph for some letters in %s, such as %q; an .svg file shows them",
			path, counted(len(names), "name"), names[0]))
	}
	return figure.Save(path)
}

// namedParts returns the names of the nodes in each of k parts.
func namedParts(part []int, k int, name func(node int) string) [][]string {
	parts := make([][]string, k)
	for node, j := range part {
		parts[j] = append(parts[j], name(node))
	}
	return parts
}

// listOf joins the texts of the first items, and counts the rest.
func listOf[T any](items []T, text func(T) string) string {
	var texts []string
	for _, item := range items[:min(len(items), maxListed)] {
		texts = append(texts, text(item))
	}
	if len(items) > maxListed {
		texts = append(texts, fmt.Sprintf("and %d more (--json lists all)", len(items)-maxListed))
	}
	return strings.Join(texts, ", ")
}

func nameList(names []string) string { return listOf(names, func(name string) string { return name }) }

// decimal writes a weight without the noise in its last digits.
func decimal(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
