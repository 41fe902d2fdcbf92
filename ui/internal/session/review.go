package session

import (
	"context"
	"fmt"
	"slices"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
)

// NextDoubt checks off the object under review, and goes to the most doubtful
// one that is left, in whichever picture of the folder that is.
// In a sequence it goes to the frame most worth marking.
func (s *Session) NextDoubt() {
	if s.IsSequence() {
		s.GoToWorth()
		return
	}
	if s.underReview != 0 && slices.Contains(s.Selected, s.underReview) {
		s.Commit(document.SetChecked(true, s.underReview))
	}
	s.underReview = 0
	s.survey(s.goToDoubt)
}

func (s *Session) goToDoubt() {
	if s.Folder != nil {
		s.Doubts[s.Entry] = folder.DoubtOf(s.Doc.Current())
		if most := slices.Max(s.Doubts); most > s.Doubts[s.Entry] {
			index := slices.Index(s.Doubts, most)
			s.goTo(opening{entry: index, opened: s.goToDoubt, skip: func() {
				s.Doubts[index] = 0
				s.goToDoubt()
			}})
			return
		}
	}
	o := folder.MostDoubtful(s.Doc.Current())
	if o == nil {
		s.links.Status.Say("Nothing is left to review: every object that Kerf has cut is checked")
		return
	}
	s.underReview = o.ID
	s.Select(o.ID)
	s.links.OnReview(o)
	s.links.Status.Say(fmt.Sprintf("The most doubtful that is left, at %.0f%%. The same key checks it off and goes on.", 100*o.Doubt))
}

// survey runs then once each picture's doubt is known.
func (s *Session) survey(then func()) {
	if s.Folder == nil || s.Doubts != nil {
		then()
		return
	}
	all := s.Folder.Snapshot()
	var doubts folder.Doubts
	t := &task{doing: "Ranking the pictures", failure: "The pictures were not ranked", blocks: true}
	t.run = func(ctx context.Context) (err error) {
		doubts, err = all.Survey(ctx, s.tasks.counter(t))
		return err
	}
	t.done = func() {
		s.Doubts = doubts
		then()
	}
	s.tasks.add(t)
}

// ToggleOrder lists objects and pictures with the most doubtful first, or in their
// own order again. The pictures keep their places while they are mended.
func (s *Session) ToggleOrder() {
	if s.ByDoubt {
		s.ByDoubt, s.Order = false, nil
		return
	}
	s.survey(func() {
		if s.ByDoubt = true; s.Folder != nil {
			s.Doubts[s.Entry] = folder.DoubtOf(s.Doc.Current())
			s.Order = s.Doubts.Order()
		}
	})
}
