package folder

import (
	"crypto/sha256"
	"fmt"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// leastOverlap is the IoU of two boxes from which they may be around one object.
const leastOverlap = 0.5

// digest stands for the order and the shapes of a picture's annotations.
func digest(source *annotation.Picture) string {
	h := sha256.New()
	for _, o := range source.Objects {
		runs, _ := o.Mask.MarshalText() // it cannot fail
		fmt.Fprintln(h, o.Box, len(runs))
		h.Write(runs)
	}
	return fmt.Sprintf("%x", h.Sum(nil)[:12])
}

// rematch finds each object's place among annotations that have changed, by its box.
func rematch(p *project.Project, source *annotation.Picture) {
	taken := make([]bool, len(source.Objects))
	for i, o := range p.Objects {
		box, best, place := o.Mask.Bounds(), leastOverlap, 0
		if box.Empty() {
			box = o.Box
		}
		for j, other := range source.Objects {
			if share := annotation.BoxOverlap(box, other.Box); share > best && !taken[j] {
				best, place = share, j+1
			}
		}
		if p.Edit(i).Source = place; place > 0 {
			taken[place-1] = true
		}
	}
}
