package sequence

import (
	"fmt"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/work/sequence/keyframes"
	"github.com/kerf-cut/kerf/segment"
)

// DoubtFile, in the output, has a row for each frame that is finished.
const DoubtFile = "doubt.csv"

// Report says what became of the frames in the range.
type Report struct {
	Done    int
	Skipped int // finished by an earlier run
	Pending int // the run stopped first

	Frames  []Frame // all that are finished, in the range or not, in order
	Next    *Frame  // of those in the range, the one most worth marking; nil if none is in doubt
	Objects []keyframes.Track
	Classes annotation.Classes
	Losses  []string // what the format could not hold
	Spared  []string // the files that somebody has changed, and that were left so
}

// Frame is a frame that has its mask.
type Frame struct {
	Index int     `json:"index"`
	Name  string  `json:"name"`
	Key   bool    `json:"key"`
	Doubt float64 `json:"doubt"`
}

func (r *runner) report() *Report {
	report := &Report{Done: r.done, Skipped: r.skipped, Pending: r.total() - r.done - r.skipped, Objects: r.keys.Objects, Classes: r.keys.Classes}
	doubts := make([]float64, len(r.records))
	frame := func(i int) Frame {
		before, after := r.keys.Around(i)
		return Frame{i, r.frames.Name(i), before == after, r.records[i].Doubt}
	}
	for i, rec := range r.records {
		if rec.Inputs != "" {
			report.Frames = append(report.Frames, frame(i))
		}
		if r.inRange(i) {
			doubts[i] = rec.Doubt
		}
	}
	if next := segment.MostWorthMarking(doubts); next >= 0 {
		report.Next = new(frame(next))
	}
	return report
}

func (r *Report) doubts() []byte {
	rows := [][]string{{"index", "name", "key", "doubt"}}
	for _, f := range r.Frames {
		rows = append(rows, []string{strconv.Itoa(f.Index), textfile.Cell(f.Name), strconv.FormatBool(f.Key), strconv.FormatFloat(f.Doubt, 'f', 4, 64)})
	}
	return textfile.CSV(rows)
}

// Describe says what is wrong, given the name of each frame.
func Describe(c segment.Conflict, name func(frame int) string) string {
	if c.Instead != 0 {
		return fmt.Sprintf("object %d of the key frame %s is object %d in the key frame %s, so the ids swap between them: give it one id in both",
			c.Label, name(c.From), c.Instead, name(c.Key))
	}
	return fmt.Sprintf("the key frame %s lacks object %d of the key frame %s, which is plainly in view, so it ends there: mark it in both",
		name(c.Key), c.Label, name(c.From))
}
