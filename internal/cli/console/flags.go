package console

import (
	"math"
	"strconv"
	"strings"
)

// ParseShard reads --shard I/N, and returns I from 0. No text gives zeros.
func ParseShard(text string) (shard, shards int, err error) {
	if text == "" {
		return 0, 0, nil
	}
	before, after, _ := strings.Cut(text, "/")
	i, errI := strconv.ParseInt(before, 10, 32)
	n, errN := strconv.ParseInt(after, 10, 32)
	if errI != nil || errN != nil || i < 1 || i > n {
		return 0, 0, Usagef("--shard must be I/N with I from 1 to N, such as 2/8")
	}
	return int(i) - 1, int(n), nil
}

// CheckMinScore checks --min-score, which may be nil. Some models score up to 100.
func CheckMinScore(score *float64) error {
	if score != nil && (!(*score >= 0) || math.IsInf(*score, 1)) {
		return Usagef("--min-score must be a number, 0 or more")
	}
	return nil
}
