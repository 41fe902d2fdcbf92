package inspector

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

const (
	probeWidth     = 170
	probeGap       = 8
	probeRows      = 8 // at most; the likeliest labels are shown
	probeRowHeight = 26
)

// The Probe floats over the picture. It has the legend of a colour scale, and
// p(j|i) of the pixel under the pointer.
type Probe struct {
	Legend, Readout       fyne.CanvasObject
	ScaleTitle, low, high *control.Text
	pixelTitle            *control.Text
	Rows                  [probeRows]ProbeRow
	Content               *fyne.Container
}

type ProbeRow struct {
	name, Value *control.Text
	bar         *canvas.Rectangle
	content     fyne.CanvasObject
}

func NewProbe() *Probe {
	p := &Probe{ScaleTitle: control.NewText("").Shrinking(), pixelTitle: control.NewCaption("").Shrinking()}
	p.low, p.high = control.NewCaption("").Shrinking(), control.NewCaption("").Shrinking().Aligned(fyne.TextAlignTrailing)
	ramp := canvas.NewRasterWithPixels(func(x, _, width, _ int) color.Color {
		return overlay.Ramp(float32(x) / float32(max(width-1, 1)))
	})
	ramp.SetMinSize(fyne.NewSize(probeWidth, 10))
	p.Legend = control.NewCard(control.Inset(6, 10, control.Column(3, p.ScaleTitle, ramp, container.NewStack(p.low, p.high))))

	rows := control.Column(3, p.pixelTitle)
	for i := range p.Rows {
		r := ProbeRow{name: control.NewText("").Shrinking(), Value: control.NewText("0.000"), bar: &canvas.Rectangle{CornerRadius: 2}}
		r.content = control.Column(0, control.Between(nil, r.name, r.Value), control.AtLeastSize(fyne.NewSize(probeWidth, 4), container.NewWithoutLayout(r.bar)))
		rows.Add(r.content)
		p.Rows[i] = r
	}
	p.Readout = control.NewCard(control.Inset(8, 10, rows))
	p.Content = container.NewWithoutLayout(p.Readout, p.Legend)
	return p
}

// A Sight is what lies under the probe.
type Sight struct {
	Size     fyne.Size
	Scene    overlay.Scene
	Pointer  fyne.Position
	Pixel    image.Point // under the pointer
	Pointing bool        // the pointer is on the picture
}

// Display puts the legend in the bottom left corner, and the readout in
// the bottom right one unless the pointer is there.
func (p *Probe) Display(s Sight) {
	room := s.Size.SubtractWidthHeight(probeGap, probeGap)
	control.SetVisible(p.Legend, p.describeScale(s.Scene))
	size := p.Legend.MinSize()
	control.Place(p.Legend, probeGap, room.Height-size.Height, size.Width, size.Height)

	control.SetVisible(p.Readout, s.Pointing && IsStageView(s.Scene.Style.View) && s.Scene.Stage != nil)
	if !p.Readout.Visible() {
		return
	}
	if rows := min(probeRows, int(room.Height/probeRowHeight)-2); s.Scene.Style.View == overlay.Evidence {
		p.readSources(s.Scene, s.Pixel, rows)
	} else {
		p.read(s.Scene, s.Pixel, rows)
	}
	size = p.Readout.MinSize()
	x, y := room.Width-size.Width, room.Height-size.Height
	if s.Pointer.X > x-2*probeGap && s.Pointer.Y > y-2*probeGap {
		x, y = probeGap, probeGap
	}
	control.Place(p.Readout, x, y, size.Width, size.Height)
}

// describeScale reports whether the scene has a colour scale.
func (p *Probe) describeScale(scene overlay.Scene) bool {
	var title, low, high string
	switch scene.Style.View {
	case overlay.Heat:
		title, low, high = "p("+scene.Labels.Get(scene.Style.HeatLabel).Name+")", "0", "1"
	case overlay.Entropy:
		title, low, high = "Entropy", "0: decided", "log k: tied"
	case overlay.Evidence:
		if source, _, ok := scene.Source(); ok {
			title, low, high = "Evidence: "+source.Name, "against", "for"
		}
	case overlay.Unsure:
		title, low, high = "Hardened", "early", "last"
	}
	p.ScaleTitle.Set(title)
	p.low.Set(low)
	p.high.Set(high)
	return title != "" && scene.Stage != nil
}

func (p *Probe) read(scene overlay.Scene, pixel image.Point, rows int) {
	shares := scene.Stage.At(pixel.X, pixel.Y)
	columns := make([]int, len(shares))
	for i := range columns {
		columns[i] = i
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
	columns = columns[:min(len(columns), max(rows, 1))]
	slices.Sort(columns) // so that rows don't trade places as the pointer moves

	p.pixelTitle.Set(fmt.Sprintf("p(j|i) at %d, %d", pixel.X, pixel.Y))
	for i, r := range p.Rows {
		control.SetVisible(r.content, i < len(columns))
		if i < len(columns) {
			l, share := scene.Labels.Get(scene.Stage.Labels[columns[i]]), shares[columns[i]]
			r.show(l.Name, share, l.Color)
		}
	}
}

// readSources shows what each source of evidence alone believes of a pixel.
func (p *Probe) readSources(scene overlay.Scene, pixel image.Point, rows int) {
	_, column, ok := scene.Source()
	l := scene.Labels.Get(scene.Style.HeatLabel)
	p.pixelTitle.Set(fmt.Sprintf("p(%s) at %d, %d", l.Name, pixel.X, pixel.Y))
	for i, r := range p.Rows {
		var odds []float32
		if ok && i < min(rows, len(scene.Result.Evidence)) {
			odds = scene.Result.Evidence[i].At(pixel.X, pixel.Y)
		}
		if control.SetVisible(r.content, odds != nil); odds != nil {
			r.show(scene.Result.Evidence[i].Name, overlay.Belief(odds, column), l.Color)
		}
	}
}

func (r ProbeRow) show(name string, share float32, c color.NRGBA) {
	r.name.Set(name)
	r.Value.Set(fmt.Sprintf("%.3f", share))
	r.bar.FillColor = c
	r.bar.Resize(fyne.NewSize(max(share*probeWidth, 2), 4))
	r.bar.Refresh()
}
