package timeline

import (
	"image"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The lanes share a fixed height, so that the picture stays where it is when an object comes.
const (
	mostLanes   = 8
	lanesHeight = 3 * mostLanes
)

// A Lane shows the frames in which one object has pixels.
type Lane struct {
	ID       int // 0 for none
	Color    color.NRGBA
	Selected bool
}

// lanesOf returns those of the first objects. Past that many, the selected one has the last.
func lanesOf(p *project.Project, selected *project.Object) (lanes [mostLanes]Lane) {
	objects := slices.Clone(p.Objects[:min(len(p.Objects), mostLanes)])
	if selected != nil && !slices.Contains(objects, selected) {
		objects[mostLanes-1] = selected
	}
	for i, o := range objects {
		_, c := p.Look(o)
		lanes[i] = Lane{o.ID, c, o == selected}
	}
	return lanes
}

// has reports whether an object has pixels in a frame.
func has(s *project.Sequence, frame, id int) bool {
	if k := s.Key(frame); k != nil {
		o := k.Work.Object(id)
		return o != nil && !o.Mask.Empty()
	}
	c := s.PropagatedTo(frame)
	return c != nil && c.Masks[id] != ""
}

// drawLanes leaves a gap in any column of pixels where an object is missing from a frame, so that no loss is overlooked.
func (s *Strip) drawLanes(p pen, area image.Rectangle) {
	lanes := slices.DeleteFunc(slices.Clone(s.state.Lanes[:]), func(l Lane) bool { return l.ID == 0 })
	for n, lane := range lanes {
		pitch, ink := min(area.Dy()/len(lanes), p.pixel(8)), lane.Color
		if !lane.Selected && slices.ContainsFunc(lanes, func(l Lane) bool { return l.Selected }) {
			ink = control.Faded(ink, 120)
		}
		for i := range area.Dx() {
			frame, end := i*s.len()/area.Dx(), (i+1)*s.len()/area.Dx()
			for frame+1 < end && has(s.state.Overview.Of, frame, lane.ID) {
				frame++
			}
			if has(s.state.Overview.Of, frame, lane.ID) {
				p.fill(image.Rect(i, n*pitch+1, i+1, (n+1)*pitch).Add(area.Min), ink)
			}
		}
	}
}
