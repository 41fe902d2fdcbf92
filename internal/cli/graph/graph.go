// Package graph holds the commands on weighted graphs.
package graph

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/draw/plots"
)

// Commands is this package's part of the grammar.
type Commands struct {
	Cut   cutCommand   `cmd:"" help:"Split a weighted graph between its terminals."`
	Track trackCommand `cmd:"" help:"Follow the cut of a graph whose weights move."`
}

// maxListed is the most items of a list that a report in words spells out.
const maxListed = 50

// readInput hands read a file, or standard input for "-", and its name.
func readInput[T any](e *console.Env, path string, read func(r io.Reader, name string) (*T, error)) (*T, error) {
	if path == "-" {
		return read(e.Stdin, "standard input")
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return read(f, path)
}

// checkOutputs finds, before the work, what would spoil its end: a plot of no
// known kind, or an output that would replace the input or another output.
// Empty paths are not asked for.
func checkOutputs(input string, figures []string, other string) error {
	for _, path := range figures {
		if err := plots.CheckPath(path); path != "" && err != nil {
			return console.UsageError{Err: err}
		}
	}
	source, _ := os.Stat(input) // reading reports a missing input
	taken := map[string]bool{}
	for _, path := range append(figures, other) {
		if path == "" {
			continue
		}
		if target, err := os.Stat(path); err == nil && os.SameFile(source, target) {
			return console.Usagef("%s is the input, and would be overwritten", path)
		}
		if taken[filepath.Clean(path)] {
			return console.Usagef("%s is named for two outputs", path)
		}
		taken[filepath.Clean(path)] = true
	}
	return nil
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
