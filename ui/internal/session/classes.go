package session

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// using saves the picture, and runs then with the pictures that have objects of a class.
func (f *Folder) using(class int, then func(pictures []int, objects int)) {
	f.leave(func() {
		all, t := f.List.Snapshot(), &task{doing: "Looking for the class", failure: "The pictures could not be searched", blocks: true}
		var pictures []int
		var objects int
		t.run = func(ctx context.Context) (err error) {
			pictures, objects, err = all.Using(ctx, class, f.s.tasks.counter(t))
			return err
		}
		t.done = func() { then(pictures, objects) }
		f.s.tasks.add(t)
	})
}

// changeFolder makes a change of the classes in the saved work, and opens the picture afresh.
func (f *Folder) changeFolder(doing string, c document.Change, pictures []int) {
	t := &task{doing: doing, failure: "Not all pictures were changed", blocks: true}
	all, pass := f.List.Snapshot(), f.pass(t)
	t.run = func(ctx context.Context) error { return all.Change(ctx, c, pictures, pass) }
	t.ended = func() { f.s.Open.open(opening{folder: all, entry: f.Entry, settings: pass.Settings}) }
	f.s.tasks.add(t)
}

// MergeClass asks first if that reaches other pictures.
func (f *Folder) MergeClass(id, into int) {
	classes := f.s.Doc.Current().Classes
	f.using(id, func(pictures []int, objects int) {
		if !slices.ContainsFunc(pictures, func(i int) bool { return i != f.Entry }) {
			f.single.MergeClass(id, into)
			return
		}
		f.s.links.Asker.Ask("Merge “"+classes.Get(id).Name+"” into “"+classes.Get(into).Name+"”?",
			"It has "+words.Count(objects, "object")+" in "+words.Count(len(pictures), "picture")+". This cannot be undone, and the classes after it get other numbers in the next export.",
			words.CancelChoice, words.Choice{Name: "Merge", Run: func() { f.changeFolder("Merging the classes", document.MergeClass(id, into), pictures) }})
	})
}

// AskClassList adds the classes of a text file, which has a name on each line.
func (x *Exchange) AskClassList(placeholderUsed bool) {
	x.s.links.Asker.ChooseFile("Import a list of classes, one on each line", func(path string) {
		var names []string
		x.s.tasks.add(&task{doing: "Reading the classes", failure: "The classes were not imported", blocks: true,
			run: func(context.Context) (err error) {
				if names, _, err = codec.ReadClassList(path, textfile.Encoding{}); err == nil && (len(names) > mostClasses || format.HasAnnotationName(path) && filepath.Ext(path) != ".txt") {
					err = fmt.Errorf("%s is not a plain list of up to %d names", path, mostClasses)
				}
				return err
			},
			done: func() { x.s.Commit(document.AddClasses(names, placeholderUsed)) },
		})
	})
}

const mostClasses = 5000

// DeleteClass asks first if that reaches other pictures, or changes the numbers of other classes.
func (f *Folder) DeleteClass(id int) {
	classes, here := f.s.Doc.Current().Classes, func() { f.single.DeleteClass(id) }
	if f.List.CountDone() == 0 {
		here()
		return
	}
	name := "“" + classes.Get(id).Name + "”"
	f.using(id, func(pictures []int, objects int) {
		var message []string
		if slices.ContainsFunc(pictures, func(i int) bool { return i != f.Entry }) {
			message = append(message, "It has "+words.Count(objects, "object")+" in "+words.Count(len(pictures), "picture")+". Deleting them cannot be undone.")
			here = func() { f.changeFolder("Deleting "+name, document.DeleteClass(id), pictures) }
		}
		if classes.Index(id) < len(classes)-1 {
			message = append(message, "The classes after it will have other numbers in the next export to YOLO, VOC or PNG masks.")
		}
		if message == nil {
			here()
			return
		}
		f.s.links.Asker.Ask("Delete the class "+name+"?", strings.Join(message, "\n\n"),
			words.Choice{Name: "Only its objects here", Role: words.RoleAside, Run: func() { f.s.Commit(document.Delete(document.Members(f.s.Doc.Current(), id)...)) }},
			words.CancelChoice, words.Choice{Name: "Delete the class", Run: here})
	})
}
