package dialog

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/paths"
)

// An ExportRequest says what there is to export, and what to propose.
type ExportRequest struct {
	Format    format.Format
	Dir, Stem string
	// Stages returns those of the newest result, which may come while the form is open.
	Stages     func() []*segment.Stage
	Stage      int         // to propose, from 1; 0 means a soft one
	Background color.NRGBA // to propose for a cut-out; zero for none
	OnExport   func(path string, f format.Format, o format.Options)
}

// An ExportForm asks for a format, its options and a path.
type ExportForm struct {
	format     format.Format
	Formats    *DropDown
	Crop       *widget.Check
	Background *Entry
	stage      *control.Dial
	Target     *Target
}

func (s *Stack) AskExport(r ExportRequest) *ExportForm {
	f := &ExportForm{Crop: widget.NewCheck("Crop to the object", nil), stage: newStageDial(r.Stages(), r.Stage)}
	takesStage := func() bool { return f.format.Has(format.Staged) && len(r.Stages()) > 0 }
	f.Target = s.newTarget(r.Dir, "", "")
	f.Crop.OnChanged = func(bool) { f.Target.name.focus() }
	var names []string
	for _, each := range format.All() {
		names = append(names, each.Describe())
	}
	cropRow, stageRow := field("", f.Crop), field("", f.stage.Content)
	f.Background = s.newEntry("")
	if f.Background.PlaceHolder = backgroundAdvice; r.Background.A != 0 {
		f.Background.Text = label.Hex(r.Background)
	}
	backgroundRow, proposed := field("Behind", f.Background), ""
	f.Formats = s.newDropDown(names, func(string) {
		f.format = format.All()[f.Formats.SelectedIndex()]
		control.SetVisible(cropRow, f.format.Has(format.Crops))
		control.SetVisible(backgroundRow, f.format == format.Cutout)
		control.SetVisible(stageRow, takesStage())
		// A name that the user has typed is kept, with the new ending.
		name := f.Target.name.Text
		stem := paths.WithoutExt(name)
		if name == proposed {
			stem = r.Stem + f.format.Suffix()
			proposed = stem + f.format.Ext()
		}
		f.Target.ext = f.format.Ext()
		f.Target.name.SetText(stem + f.format.Ext())
		if s.top != nil {
			s.top.fit()
		}
	})
	f.Formats.SetSelectedIndex(slices.Index(format.All(), r.Format))

	body := control.Column(8, field("Format", f.Formats), cropRow, backgroundRow, stageRow, f.Target.content)
	var options format.Options
	check := func(path string) (err error) {
		if options = (format.Options{Crop: f.Crop.Checked}); f.format != format.Cutout {
			return f.format.CheckPath(path)
		}
		options.Background, err = parseBackground(f.Background.Text)
		return cmp.Or(err, f.format.CheckPath(path), format.CheckCutoutPath(path, options))
	}
	f.Target.ask("Export", "Export", body, check, func(path string) {
		if takesStage() {
			options.Stage = int(f.stage.Value)
		}
		r.OnExport(path, f.format, options)
	})
	return f
}

const backgroundAdvice = "Transparent, or white, black or #rrggbb"

// parseBackground returns nil for a transparent one.
func parseBackground(text string) (*color.NRGBA, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "" || text == "transparent" {
		return nil, nil
	}
	c, err := label.ParseHex(cmp.Or(map[string]string{"white": "#ffffff", "black": "#000000"}[text], text))
	return &c, err
}

// newStageDial begins at the stage first, from 1, or at a soft one if that is 0.
func newStageDial(stages []*segment.Stage, first int) *control.Dial {
	d := control.NewDial("β stage", 1, float64(max(len(stages), 2)), 1)
	if len(stages) == 0 {
		return d
	}
	d.OnChanged = func(v float64) {
		n := min(int(v), len(stages))
		d.Display(float64(n), fmt.Sprintf("%d of %d, β = %.3g", n, len(stages), stages[n-1].Beta))
	}
	if first == 0 {
		first = format.SoftStage(stages)
	}
	d.OnChanged(float64(first))
	return d
}
