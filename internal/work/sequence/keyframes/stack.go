package keyframes

import (
	"context"
	"errors"
	"fmt"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
)

// readStack takes each page that has any label for a key frame. The stack has a page
// for each frame, or for each page of the file that those were chosen from.
func (set *Set) readStack(ctx context.Context, path string, s *frames.Sequence) error {
	stack, _, err := format.LoadStack(ctx, path, format.ReadOptions{Size: s.Size})
	if err != nil {
		return err
	}
	if _, pages := s.Page(0); len(stack.Pages) != s.Len() && len(stack.Pages) != pages {
		return fmt.Errorf("%s: the stack of masks has %d pages, but there are %d frames", path, len(stack.Pages), s.Len())
	}
	if err := errors.Join(stack.Align(s.Whole()), stack.Align(s.Layout())); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for frame := range s.Len() {
		page, _ := s.Page(frame)
		if len(stack.Pages) == s.Len() {
			page = frame + 1
		}
		if p := stack.Pages[page-1]; len(p.Objects) > 0 {
			key := &Key{Frame: frame, Path: path, classes: stack.Classes}
			key.markValues(p, stack.Classes)
			set.Keys = append(set.Keys, key)
		}
	}
	if len(set.Keys) == 0 {
		return fmt.Errorf("%s: the masks are all background, so there is no object to follow", path)
	}
	return nil
}
