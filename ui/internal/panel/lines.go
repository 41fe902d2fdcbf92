package panel

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// Background is the ID of the first line of the classes, which no class has.
const Background = math.MinInt

// Each function here fills one list. It reports whether the number of lines has
// changed, and returns the place of the chosen one, or -1.

func showClasses(l *List, state SidebarState) (bool, int) {
	p := state.Project
	members, shown := map[int]int{}, map[int]int{}
	for _, o := range p.Objects {
		if members[o.Class]++; !o.Hidden {
			shown[o.Class]++
		}
	}
	return l.show(1+len(p.Classes), func(i int) Line {
		if i == 0 {
			background := p.Labels.Get(0)
			return Line{ID: Background, Key: "0", Color: background.Color, Name: background.Name, Chosen: state.Class == Background, Fixed: true}
		}
		c := p.Classes[i-1]
		line := Line{ID: c.ID, Color: c.Color, Name: c.Name, Chosen: c.ID == state.Class}
		if i < 10 {
			line.Key = strconv.Itoa(i)
		}
		if n := members[c.ID]; n > 0 {
			line.Detail, line.Hidden = strconv.Itoa(n), shown[c.ID] == 0
		}
		return line
	}), 1 + p.Classes.Index(state.Class)
}

// ObjectOrder returns the objects as their list has them.
func ObjectOrder(p *project.Project, byDoubt bool) []*project.Object {
	if !byDoubt {
		return p.Objects
	}
	open := func(o *project.Object) float64 {
		if o.Checked {
			return -1
		}
		return o.Doubt
	}
	return slices.SortedStableFunc(slices.Values(p.Objects), func(a, b *project.Object) int { return cmp.Compare(open(b), open(a)) })
}

func showObjects(l *List, state SidebarState) (bool, int) {
	p, objects := state.Project, ObjectOrder(state.Project, state.ByDoubt)
	if l.Summary.Set(""); len(objects) > 0 {
		l.Summary.Set(strconv.Itoa(len(objects)))
	}
	chosen := -1
	if n := len(state.Selected); n > 0 {
		chosen = slices.IndexFunc(objects, func(o *project.Object) bool { return o.ID == state.Selected[n-1] })
	}
	return l.show(len(objects), func(i int) Line {
		o := objects[i]
		name, _ := p.Look(o)
		line := Line{ID: o.ID, Name: fmt.Sprintf("%s #%d", name, o.ID), Color: state.ColorOf(o), Ticked: o.Checked, Hidden: o.Hidden,
			Chosen: slices.Contains(state.Selected, o.ID)}
		switch {
		case o.Due:
			line.Detail = "cutting…"
		case p.IsKey() && slices.Contains(p.Sequence.Key(p.At).Undecided, o.ID):
			line.Detail = "not yet followed"
		case p.Lacks(o):
			line.Detail = "not in this frame"
		case o.Mask.Empty():
			line.Detail = "no pixels"
		case !o.Checked:
			line.Doubt = o.Doubt
		}
		if o.Crowd {
			line.Name += ", crowd"
		}
		if o.Locked {
			line.Name += ", locked"
		}
		return line
	}), chosen
}

func showPictures(l *List, state SidebarState) (bool, int) {
	f, chosen := state.Folder, state.Entry
	if f == nil {
		return l.show(0, nil), -1
	}
	listed := len(f.Entries)
	if state.Order != nil {
		chosen, listed = slices.Index(state.Order, state.Entry), len(state.Order)
	}
	if listed < len(f.Entries) {
		l.Summary.Set(words.Number(listed) + " of " + words.Number(len(f.Entries)) + " shown")
	} else if f.Set == nil {
		l.Summary.Set(words.Number(f.CountDone()) + " of " + words.Number(len(f.Entries)) + " done")
	} else {
		l.Summary.Set(words.Number(chosen+1) + " of " + words.Number(len(f.Entries)))
	}
	return l.show(listed, func(i int) Line {
		if state.Order != nil {
			i = state.Order[i]
		}
		line := Line{ID: i, Name: path.Base(f.Entries[i].Name), Ticked: f.Entries[i].Done, Chosen: i == state.Entry, Thumbnail: state.Thumbnail(i)}
		if state.Summaries != nil {
			if line.Doubt = state.Summaries[i].Doubt; line.Chosen {
				line.Doubt = folder.DoubtOf(state.Project)
			}
		}
		return line
	}), chosen
}
