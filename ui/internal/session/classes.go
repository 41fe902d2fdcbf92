package session

import (
	"context"
	"slices"
	"strings"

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
