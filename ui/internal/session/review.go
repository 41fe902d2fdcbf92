package session

import (
	"context"
	"fmt"
	"slices"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
)

// rank runs then once each picture's doubt is known.
func (f *Folder) rank(then func()) {
	if f.Doubts != nil {
		then()
		return
	}
	all := f.List.Snapshot()
	var doubts folder.Doubts
	t := &task{doing: "Ranking the pictures", failure: "The pictures were not ranked", blocks: true}
	t.run = func(ctx context.Context) (err error) {
		doubts, err = all.Rank(ctx, f.s.tasks.counter(t))
		return err
	}
	t.done = func() {
		f.Doubts = doubts
		then()
	}
	f.s.tasks.add(t)
}

// NextDoubt goes to the most doubtful object that is left, in whichever picture that is.
func (f *Folder) NextDoubt() {
	f.s.checkOff()
	f.rank(f.goToDoubt)
}

func (f *Folder) goToDoubt() {
	f.Doubts[f.Entry] = folder.DoubtOf(f.s.Doc.Current())
	if index := slices.Index(f.Doubts, slices.Max(f.Doubts)); f.Doubts[index] > f.Doubts[f.Entry] {
		f.goTo(opening{entry: index, opened: f.goToDoubt, skip: func() {
			f.Doubts[index] = 0
			f.goToDoubt()
		}})
	} else {
		f.s.reviewNext()
	}
}

// ToggleOrder orders the pictures too. They keep their places while they are mended.
func (f *Folder) ToggleOrder() {
	if f.s.ByDoubt {
		f.s.ByDoubt, f.Order = false, nil
		return
	}
	f.rank(func() {
		f.Doubts[f.Entry] = folder.DoubtOf(f.s.Doc.Current())
		f.s.ByDoubt, f.Order = true, f.Doubts.Order()
	})
}

// checkOff marks the object under review as checked, if it is still selected.
func (s *Session) checkOff() {
	if s.underReview != 0 && slices.Contains(s.Selected, s.underReview) {
		s.Commit(document.SetChecked(true, s.underReview))
	}
	s.underReview = 0
}

func (s *Session) reviewNext() {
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
