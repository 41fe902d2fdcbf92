package frames

import (
	"context"
	"errors"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// Of returns a stack that has no file, and so no Path. read gives a frame anew each
// time, since showing it may reuse its memory, and must be safe for concurrent use.
func Of(ctx context.Context, count int, ranges []imagefile.Range, read func(frame int) (*imagefile.File, error)) (*Sequence, error) {
	if count < 1 {
		return nil, errors.New("there are no frames")
	}
	s := &Sequence{Kind: Stack, count: count, given: read, View: imagefile.View{Ranges: ranges}}
	if err := s.findLevels(ctx); err != nil {
		return nil, err
	}
	return s, nil
}
