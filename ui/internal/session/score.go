package session

import (
	"context"
	"fmt"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/internal/work/run"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// AskScore compares the work with a true data set, and lists the pictures with the worst first.
func (f *Folder) AskScore() {
	f.s.links.Asker.Ask("Score against the truth", "The truth is a data set in any format. Pictures and classes are matched by name.", words.CancelChoice,
		words.Choice{Name: "Choose a folder…", Run: func() { f.s.links.Asker.ChooseFolder("The true data set", f.Dir(), f.Score) }},
		words.Choice{Name: "Choose a file…", Role: words.RoleConfirm, Run: func() { f.s.links.Asker.ChooseFile("The true data set", f.Score) }})
}

// Score is AskScore once the truth is named.
func (f *Folder) Score(path string) {
	t := &task{doing: "Scoring", failure: "The work was not scored", blocks: true}
	f.gather(func(gather gatherer) {
		var score *dataset.Score
		var set *annotation.DataSet
		t.run = func(ctx context.Context) error {
			truth, err := dataset.Open(ctx, path, dataset.OpenOptions{})
			if err == nil {
				set, err = gather(ctx, t)
			}
			if err == nil {
				score, err = dataset.Compare(ctx, set, truth, nil, run.Workers{Progress: f.s.tasks.counter(t)})
			}
			return err
		}
		t.done = func() {
			const most = 12
			lines := []string{}
			for _, c := range append([]dataset.ClassScore{{Name: "All", Tally: score.Tally}}, score.Classes[:min(len(score.Classes), most)]...) {
				lines = append(lines, fmt.Sprintf("%s: IoU %.3f on %s, %d missed, %d extra", c.Name, c.IoU, words.Count(c.Objects, "object"), c.Missed, c.Extra))
			}
			f.s.links.Asker.Tell("The pictures are now listed with the worst first", strings.Join(append(lines, score.Warnings...), "\n"))
			worst := map[string]float64{} // as 1 − IoU, by the picture's path
			for _, c := range score.Cases {
				if c.Entry >= 0 {
					worst[set.Entries[c.Entry].Path] = max(worst[set.Entries[c.Entry].Path], 1-c.IoU)
				}
			}
			errs := make([]folder.Summary, len(f.List.Entries))
			for i, e := range f.List.Entries {
				errs[i].Doubt = worst[e.Picture]
			}
			f.Order = folder.ByDoubt(errs)
		}
		f.s.tasks.add(t)
	})
}
