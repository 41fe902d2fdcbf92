package ui

import (
	"cmp"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/sequence"
	"github.com/kerf-cut/kerf/ui/internal/dialog"
	"github.com/kerf-cut/kerf/ui/internal/inspector"
)

// askExport opens the export form on a format. An overlay is exported as it is seen.
func (w *window) askExport(proposed format.Format) *dialog.ExportForm {
	r := dialog.ExportRequest{Format: proposed, Dir: w.work.Files.ExportDir(), Stem: w.work.Source.Stem(), Stages: w.work.Stages, Background: w.viewing.style.Backing}
	if w.inspector.IsOpen() {
		r.Stage = w.inspector.Index() + 1
	}
	r.OnExport = func(path string, f format.Format, o format.Options) {
		o.Style, o.Edge = w.scene().Style, w.work.Edge
		if f.Has(format.Styled) && inspector.IsStageView(o.Style.View) && w.work.HasStages() {
			o.Stage = w.inspector.Index() + 1
		}
		w.lastFormat = f
		w.work.Files.Export(path, f, o)
	}
	return w.dialogs.AskExport(r)
}

// askDataSet proposes a folder beside the work, in the format that it came in.
func (w *window) askDataSet() *dialog.DataSetForm {
	proposed := w.lastSetFormat
	if w.work.IsDataSet() {
		proposed = cmp.Or(proposed, format.Format(w.work.Folder().List.Set.Format))
	}
	dir, stem := w.work.Source.ExportTarget()
	export := func(o dataset.Options, edits dataset.ClassEdits) {
		w.lastSetFormat = o.Format
		w.work.Source.ExportAll(o, edits)
	}
	if w.work.IsSequence() {
		return w.dialogs.AskSequence(sequence.Formats(), dir, stem, proposed, export)
	}
	return w.dialogs.AskDataSet(dir, stem, proposed, w.work.Doc.Current().Classes, export)
}

// exportPicture proposes a cut-out where that is what is shown.
func (w *window) exportPicture() {
	if w.viewing.style.View == overlay.Cutout {
		w.askExport(format.Cutout)
	} else {
		w.askExport(w.lastFormat)
	}
}

func (w *window) exportAny() {
	if (w.work.IsFolder() || w.work.IsSequence()) && (w.viewing.style.View != overlay.Cutout || !w.work.HasObjects()) {
		w.askDataSet()
	} else {
		w.exportPicture()
	}
}
