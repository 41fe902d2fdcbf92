// Package animation exports the stages of an annealing: the curves as CSV and
// the soft assignments as an animated GIF or a contact sheet.
package animation

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/segment"
)

// ErrNoStages means that the mask did not come from one annealing.
var ErrNoStages = errors.New("there are no stages to export: they come from cutting one object, and there are several or none to cut")

// WriteCSV writes a row for each stage, with a column for each label's mass.
func WriteCSV(path string, stages []*segment.Stage, labels label.Set) error {
	return files.Write(path, func(w io.Writer) error {
		if len(stages) == 0 {
			return ErrNoStages
		}
		return csv.NewWriter(w).WriteAll(table(stages, labels))
	})
}

func table(stages []*segment.Stage, labels label.Set) [][]string {
	var ids []uint8
	for _, s := range stages {
		ids = append(ids, s.Labels...)
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)

	header := []string{"stage", "beta", "free_energy", "expected_cut", "entropy", "nodes", "transition"}
	for _, id := range ids {
		// The prefix keeps equal names apart, and any name from being a formula.
		header = append(header, "mass_"+strconv.Itoa(int(id))+"_"+labels.Get(id).Name)
	}
	number := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	rows := [][]string{append(header, "weighted_entropy")}
	for i, s := range stages {
		row := []string{
			strconv.Itoa(i + 1), number(s.Beta), number(s.FreeEnergy), number(s.ExpectedCut),
			number(s.Entropy), strconv.Itoa(s.Nodes), strconv.FormatBool(s.Transition),
		}
		for _, id := range ids {
			mass := 0.0
			if j := slices.Index(s.Labels, id); j >= 0 {
				mass = s.Mass[j]
			}
			row = append(row, number(mass))
		}
		rows = append(rows, append(row, number(s.WeightedEntropy)))
	}
	return rows
}
