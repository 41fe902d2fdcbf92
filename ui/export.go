package ui

import (
	"cmp"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/propagation"
	"github.com/kerf-cut/kerf/ui/internal/dialog"
	"github.com/kerf-cut/kerf/ui/internal/inspector"
)

// askExport opens the export form on a format. An overlay is exported as it is seen.
func (w *window) askExport(proposed format.Format) *dialog.ExportForm {
	r := dialog.ExportRequest{Format: proposed, Dir: w.work.ExportDir(), Stem: w.work.ExportStem(), Stages: w.work.Stages, Background: w.viewing.style.Backing}
	if w.inspector.IsOpen() {
		r.Stage = w.inspector.Index() + 1
	}
	r.OnExport = func(path string, f format.Format, o format.Options) {
		o.Style = w.scene().Style
		if f.Has(format.Styled) && inspector.IsStageView(o.Style.View) && w.work.HasStages() {
			o.Stage = w.inspector.Index() + 1
		}
		w.lastFormat = f
		w.work.Export(path, f, o)
	}
	return w.dialogs.AskExport(r)
}

// askDataSet proposes a folder beside the work, in the format that it came in.
func (w *window) askDataSet() *dialog.DataSetForm {
	proposed := w.lastSetFormat
	if w.work.IsDataSet() {
		proposed = cmp.Or(proposed, format.Format(w.work.Folder.Set.Format))
	}
	dir, stem := w.work.DataSetTarget()
	if w.work.IsSequence() {
		return w.dialogs.AskSequence(propagation.Formats(), dir, stem, proposed, func(out string, f format.Format) {
			w.lastSetFormat = f
			w.work.ExportSequence(out, f)
		})
	}
	return w.dialogs.AskDataSet(dir, stem, proposed, func(out string, f format.Format) {
		w.lastSetFormat = f
		w.work.ExportDataSet(out, f)
	})
}

func (w *window) exportAny() {
	if w.work.Folder != nil || w.work.IsSequence() {
		w.askDataSet()
	} else {
		w.askExport(w.lastFormat)
	}
}
