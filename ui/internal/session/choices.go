package session

import (
	"context"
	"fmt"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// isLoneClick reports whether an object, which may be nil, has only a click, which may mean a part or the whole.
func isLoneClick(o *project.Object) bool {
	return o != nil && !o.Given && !o.Locked && len(o.Strokes) == 1 && o.Input().Ambiguous()
}

func choicesOf(ctx context.Context, picture *segment.Picture, model *segment.Model, s project.Settings, o *project.Object) ([]segment.Choice, error) {
	options := s.Options()
	options.Model = model
	return picture.Choices(ctx, o.Input(), options)
}

// HasChoices reports whether NextChoice has anything to step through.
func (s *Session) HasChoices() bool { return s.Preview.HasChoices() || isLoneClick(s.Object()) }

// NextChoice steps through the things under the pointer, or else under the selected object's click.
func (s *Session) NextChoice() {
	if s.Preview.HasChoices() {
		s.Preview.NextChoice()
		return
	}
	o, picture, model, settings := s.Object(), s.Picture.solvable, s.Model.model, s.Doc.Committed().Settings
	var choices []segment.Choice
	s.tasks.add(&task{doing: "Looking for parts", failure: "No other answer was found", blocks: true, run: func(ctx context.Context) (err error) {
		choices, err = choicesOf(ctx, picture, model, settings, o)
		return err
	}, done: func() {
		next := (slices.IndexFunc(choices, func(c segment.Choice) bool { return c.Size == o.Size }) + 1) % len(choices)
		s.links.Status.Say(fmt.Sprintf("Answer %d of %d", next+1, len(choices)))
		s.Commit(document.SetSize(o.ID, choices[next].Size))
	}})
}
