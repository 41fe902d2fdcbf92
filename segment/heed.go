package segment

import (
	"image"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
)

// A network is apt to take like things together. These two rules hold its answers to what a click means.
const (
	// A mark against the object is half heeded while that lies in this share of the directions from it.
	halfHeeded, mostInsisting = 0.75, 3
	// A first click's own piece is above these log-odds, or this share of those under the click, with a margin of this share of the grid.
	ownLevel, ownShare, ownMargin = 2.2, 0.7, 1.0 / 32
)

// leaveAlone takes from a first answer all that is not firmly joined to the clicks.
func leaveAlone(clicks rle.Mask, odds *model.Odds) {
	var own rle.Mask
	middle := clicks.Runs()[len(clicks.Runs())/2]
	for _, piece := range odds.Above(min(ownLevel, ownShare*odds.At(float32(middle.X0+middle.X1)/2, float32(middle.Y)+0.5))).Pieces() {
		if slices.ContainsFunc(piece.Runs(), func(r rle.Run) bool { return !clicks.Clip(odds.InPicture(r.Bounds())).Empty() }) {
			own = own.Union(piece)
		}
	}
	for _, r := range rle.FromRect(image.Rect(0, 0, odds.Side, odds.Side)).Subtract(own.Grow(int(ownMargin * float32(odds.Side)))).Runs() {
		for i := int(r.Y)*odds.Side + int(r.X0); i < int(r.Y)*odds.Side+int(r.X1) && !own.Empty(); i++ {
			odds.Values[i] = min(odds.Values[i], 2*faint)
		}
	}
}

// insist takes a mark against the object further where the network has only half heeded it, and has made a dot or a bay round it.
// What the mark has lowered shows what it is on, so that fall is magnified until the mark lies in the open. Round a true hole there is no fall.
func insist(against rle.Mask, odds, prior *model.Odds) {
	fall, b := prior.On(odds.Window, odds.Side), against.Bounds()
	at := b.Min.Add(b.Max).Div(2).Sub(odds.Window.Min).Mul(odds.Side)
	at = image.Pt(at.X/odds.Window.Dx(), at.Y/odds.Window.Dy())
	for i, v := range odds.Values {
		fall[i] = max(fall[i]-v, 0)
	}
	for range mostInsisting {
		if enclosure(odds, at) < halfHeeded {
			return
		}
		for i, v := range fall {
			odds.Values[i] -= v
		}
	}
}

// enclosure returns the share of the directions in which the object lies from a cell.
func enclosure(odds *model.Odds, from image.Point) (share float64) {
	const rays = 16
	for ray := range rays {
		dy, dx := math.Sincos(2 * math.Pi * float64(ray) / rays)
		for x, y := float64(from.X)+0.5, float64(from.Y)+0.5; min(x, y) >= 0 && max(x, y) < float64(odds.Side); x, y = x+dx, y+dy {
			if odds.Values[int(y)*odds.Side+int(x)] > 0 {
				share += 1.0 / rays
				break
			}
		}
	}
	return share
}
