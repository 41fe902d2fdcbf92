package dialog

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// A DataSetForm asks for the format of a data set, and a folder to write it in.
type DataSetForm struct {
	Formats *DropDown
	Target  *Target
}

// AskDataSet proposes a folder in dir, named after stem and the format.
func (s *Stack) AskDataSet(dir, stem string, proposed format.Format, export func(out string, f format.Format)) *DataSetForm {
	return s.askFolder("Export as a data set", format.DataSets(), format.Format.Title, dir, stem, proposed, export)
}

// AskSequence is like AskDataSet, for formats of which some have a file for each frame.
func (s *Stack) AskSequence(formats format.List, dir, stem string, proposed format.Format, export func(out string, f format.Format)) *DataSetForm {
	name := func(f format.Format) string {
		if slices.Contains(format.DataSets(), f) {
			return f.Title() + " data set"
		}
		return f.Describe()
	}
	return s.askFolder("Export every frame", formats, name, dir, stem, proposed, export)
}

func (s *Stack) askFolder(title string, formats format.List, nameOf func(format.Format) string,
	dir, stem string, proposed format.Format, export func(out string, f format.Format),
) *DataSetForm {
	form := &DataSetForm{Target: s.newTarget(dir, "", "")}
	var names []string
	for _, f := range formats {
		names = append(names, nameOf(f))
	}
	chosen, last := proposed, ""
	form.Formats = s.newDropDown(names, func(string) {
		if chosen = formats[form.Formats.SelectedIndex()]; form.Target.name.Text == last { // a typed name is kept
			last = stem + "-" + string(chosen)
			form.Target.name.SetText(last)
		}
	})
	form.Formats.SetSelectedIndex(max(slices.Index(formats, proposed), 0))

	var ask func()
	check := func() error {
		if strings.TrimSpace(form.Target.name.Text) == "" {
			return errors.New("the folder needs a name")
		} else if info, err := os.Stat(form.Target.Path()); err == nil && !info.IsDir() {
			return fmt.Errorf("%s is a file", form.Target.Path())
		}
		return nil
	}
	run := func() {
		out := form.Target.Path()
		if inside, _ := os.ReadDir(out); len(inside) == 0 { // absent, or empty
			export(out, chosen)
			return
		}
		s.Ask("Write into that folder?", out+" is not empty. Files of the same names will be replaced.",
			words.Choice{Name: "Back", Role: words.RoleCancel, Run: ask},
			words.Choice{Name: "Write", Role: words.RoleConfirm, Run: func() { export(out, chosen) }})
	}
	ask = func() {
		s.showPrompt(title, control.Column(8, field("Format", form.Formats), form.Target.content), promptWidth,
			words.CancelChoice, words.Choice{Name: "Export", Role: words.RoleConfirm, Check: check, Run: run})
		form.Target.name.focus()
	}
	ask()
	return form
}
