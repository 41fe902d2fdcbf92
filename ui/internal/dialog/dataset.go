package dialog

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// A DataSetForm asks for the format of a data set, what to do on the way, and a folder to write it in.
type DataSetForm struct {
	Formats, Split     *DropDown
	Polygons, Pictures *widget.Check
	Classes            *ClassesForm // nil for a sequence
	Target             *Target
}

// ExportSet is what a DataSetForm ends in.
type ExportSet func(dataset.Options, dataset.ClassEdits)

// splits are the shares of train, val and test on offer, after the default.
var splits = []string{"As they are, or 80/20 for YOLO", "80/20", "90/10", "80/10/10", "70/20/10", "70/15/15"}

// AskDataSet proposes a folder in dir, named after stem and the format.
func (s *Stack) AskDataSet(dir, stem string, proposed format.Format, classes annotation.Classes, export ExportSet) *DataSetForm {
	return s.askFolder("Export as a data set", format.DataSets(), format.Format.Title, dir, stem, proposed, s.newClassesForm(classes), export)
}

// AskSequence is like AskDataSet, for formats of which some have a file for each frame.
func (s *Stack) AskSequence(formats format.List, dir, stem string, proposed format.Format, export ExportSet) *DataSetForm {
	name := func(f format.Format) string {
		if slices.Contains(format.DataSets(), f) {
			return f.Title() + " data set"
		}
		return f.Describe()
	}
	return s.askFolder("Export every frame", formats, name, dir, stem, proposed, nil, export)
}

func (s *Stack) askFolder(title string, formats format.List, nameOf func(format.Format) string,
	dir, stem string, proposed format.Format, classes *ClassesForm, export ExportSet,
) *DataSetForm {
	form := &DataSetForm{
		Target: s.newTarget(dir, "", ""), Split: s.newDropDown(splits, nil), Classes: classes,
		Polygons: widget.NewCheck("Polygons, not run lengths", nil), Pictures: widget.NewCheck("With the pictures", nil),
	}
	form.Split.SetSelectedIndex(0)
	var names []string
	for _, f := range formats {
		names = append(names, nameOf(f))
	}
	split, extras := field("Split", form.Split), field("", control.Row(8, form.Polygons, form.Pictures))
	var prompt *Prompt
	chosen, last := proposed, ""
	form.Formats = s.newDropDown(names, func(string) {
		if chosen = formats[form.Formats.SelectedIndex()]; form.Target.name.Text == last { // a typed name is kept
			last = stem + "-" + string(chosen)
			form.Target.name.SetText(last)
		}
		control.SetVisible(split, slices.Contains(format.DataSets(), chosen))
		if control.SetVisible(extras, classes != nil && chosen.Has(format.Gathers)); prompt != nil {
			prompt.fit()
		}
	})
	form.Formats.SetSelectedIndex(max(slices.Index(formats, proposed), 0))
	check := func() error {
		if strings.TrimSpace(form.Target.name.Text) == "" {
			return errors.New("the folder needs a name")
		} else if info, err := os.Stat(form.Target.Path()); err == nil && !info.IsDir() {
			return fmt.Errorf("%s is a file", form.Target.Path())
		}
		return nil
	}
	run := func() {
		o := dataset.Options{Out: form.Target.Path(), Format: chosen, Polygons: form.Polygons.Checked, CopyPictures: form.Pictures.Checked}
		if form.Split.SelectedIndex() > 0 {
			_ = o.Split.UnmarshalText([]byte(form.Split.Selected)) // each is valid
		}
		export(o, classes.edits())
	}
	rows := []fyne.CanvasObject{field("Format", form.Formats), extras, split}
	if classes != nil {
		rows = append(rows, field("Classes", classes.Button))
	}
	s.showPrompt(title, control.Column(8, append(rows, form.Target.content)...), promptWidth,
		words.CancelChoice, words.Choice{Name: "Export", Role: words.RoleConfirm, Check: check, Run: run})
	prompt = s.top
	form.Target.name.focus()
	return form
}
