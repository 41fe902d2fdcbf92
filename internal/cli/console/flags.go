package console

import (
	"math"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/work/run"
)

// ParseShard reads --shard I/N. No text gives the whole job.
func ParseShard(text string) (run.Shard, error) {
	if text == "" {
		return run.Shard{}, nil
	}
	before, after, _ := strings.Cut(text, "/")
	i, errI := strconv.ParseInt(before, 10, 32)
	n, errN := strconv.ParseInt(after, 10, 32)
	if errI != nil || errN != nil || i < 1 || i > n {
		return run.Shard{}, Usagef("--shard must be I/N with I from 1 to N, such as 2/8")
	}
	return run.Shard{Index: int(i) - 1, Count: int(n)}, nil
}

// EncodingFlag is that of every command that reads text.
type EncodingFlag struct {
	Encoding textfile.Encoding `placeholder:"NAME" help:"That of the text files that are read, such as windows-1252 or gbk (default: UTF-8, or UTF-16 with its mark)."`
}

// CheckMinScore checks --min-score, which may be nil. Some models score up to 100.
func CheckMinScore(score *float64) error {
	if score != nil && (!(*score >= 0) || math.IsInf(*score, 1)) {
		return Usagef("--min-score must be a number, 0 or more")
	}
	return nil
}

// SmoothnessFlag is that of the commands that solve many pictures alike.
type SmoothnessFlag struct {
	Smoothness *float64 `group:"Solver" placeholder:"FACTOR" help:"Below 1 keeps more detail, above 1 gives smoother outlines (default: 1)."`
}

// Factor checks the flag, and returns 0 if it was not given.
func (f SmoothnessFlag) Factor() (float64, error) {
	if f.Smoothness == nil {
		return 0, nil
	} else if factor := *f.Smoothness; factor >= 0.01 && factor <= 100 {
		return factor, nil
	}
	return 0, Usagef("--smoothness must be from 0.01 to 100")
}
