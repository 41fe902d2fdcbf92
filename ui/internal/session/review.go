package session

import (
	"fmt"
	"slices"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
)

// NextDoubt goes to the most doubtful object that is left, in whichever picture that is.
func (f *Folder) NextDoubt() {
	f.s.checkOff()
	f.goToDoubt()
}

func (f *Folder) goToDoubt() {
	f.summarise(func() {
		if index := folder.ByDoubt(f.Summaries)[0]; f.Summaries[index].Doubt > f.Summaries[f.Entry].Doubt {
			f.goTo(opening{entry: index, opened: f.goToDoubt, skip: func() {
				f.Summaries[index].Doubt = 0
				f.goToDoubt()
			}})
		} else {
			f.s.reviewNext()
		}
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
