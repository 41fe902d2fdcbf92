package ui

import (
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/dialog"
	"github.com/kerf-cut/kerf/ui/internal/easel"
	"github.com/kerf-cut/kerf/ui/internal/panel"
	"github.com/kerf-cut/kerf/ui/internal/session"
)

// classing picks, adds, edits and deletes classes.
type classing struct {
	work    *session.Session
	options *easel.ToolOptions
	dialogs *dialog.Stack
}

func (c *classing) table() annotation.Classes { return c.work.Doc.Current().Classes }

// current returns the line of the list that is lit.
func (c *classing) current() int {
	if c.options.Against {
		return panel.Background
	}
	return c.options.Class
}

// pick readies the hand for the next object, which the selected one is not. The
// background is no class: it makes marks go against whatever is selected.
func (c *classing) pick(id int) {
	if c.options.Against = id == panel.Background; !c.options.Against {
		c.options.Class = id
		c.work.Select()
	} else if c.options.Tool == easel.Box {
		c.options.Tool = easel.Stroke
	}
}

// pickAt picks by place in the list. The place after the last adds a class.
func (c *classing) pickAt(place int) {
	switch table := c.table(); {
	case place == 0:
		c.pick(panel.Background)
	case place <= len(table):
		c.pick(table[place-1].ID)
	case place == len(table)+1 && c.work.HasPicture():
		c.put(c.unnamed())
	}
}

// assignAt gives the selected objects the class at a place in the list.
func (c *classing) assignAt(place int) {
	if table := c.table(); place > 0 && place <= len(table) {
		c.options.Class, c.options.Against = table[place-1].ID, false
		c.work.Commit(document.SetClass(c.options.Class, c.work.Selected...))
	}
}

// unnamed returns a further class, with a name to be going on with.
func (c *classing) unnamed() annotation.Class {
	table := slices.Clone(c.table())
	for n := len(table) + 1; ; n++ {
		if class := table.Add(label.Default(1).Name + " " + strconv.Itoa(n)); c.table().Index(class.ID) < 0 {
			return class
		}
	}
}

// placeholderUsed reports whether objects besides the given ones may be of the first class.
func (c *classing) placeholderUsed(besides []int) bool {
	return len(c.work.Doc.Current().Objects) > len(besides) || c.work.IsFolder() && c.work.Folder().List.CountDone() > 0
}

func (c *classing) put(class annotation.Class) {
	c.work.Commit(document.PutClass(class))
	c.pick(class.ID)
}

func (c *classing) add() {
	class := document.NewClass(c.work.Doc.Current(), c.unnamed().Name, c.placeholderUsed(nil))
	class.Name = ""
	c.dialogs.AskClass("New class", class, c.table(), c.put, nil)
}

// find asks for a class by name, for the given objects and for the next.
func (c *classing) find(objects ...int) {
	title := "Class of the next object"
	if len(objects) > 0 {
		title = "Class of the selected object"
	}
	c.dialogs.PickClass(title, c.table(), func(name string) {
		class, known := c.table().Named(name)
		if !known {
			class = document.NewClass(c.work.Doc.Current(), name, c.placeholderUsed(objects))
		}
		change := document.PutClass(class)
		if len(objects) > 0 {
			change = change.Then(document.SetClass(class.ID, objects...))
		}
		c.options.Class, c.options.Against = class.ID, false
		c.work.Commit(change)
	})
}

func (c *classing) edit(id int) {
	remove := func() { c.work.Source.DeleteClass(id) }
	if !c.canRemove(id) {
		remove = nil
	}
	apply := func(class annotation.Class) { c.work.Commit(document.PutClass(class)) }
	c.dialogs.AskClass("Edit class", c.table().Get(id), c.table(), apply, remove)
}

// move puts a class so many places further down. A data set's numbers must stand.
func (c *classing) move(id, by int) {
	if c.work.IsDataSet() {
		c.dialogs.Tell("These classes keep their order", "The data set’s files refer to it. Export as a data set to give them another.")
		return
	}
	c.work.Commit(document.MoveClass(id, c.table().Index(id)+by))
}

func (c *classing) merge(id int) {
	others := slices.DeleteFunc(slices.Clone(c.table()), func(class annotation.Class) bool { return class.ID == id })
	c.dialogs.PickClass("Merge “"+c.table().Get(id).Name+"” into", others, func(name string) {
		if into, known := others.Named(name); known {
			c.work.Source.MergeClass(id, into.ID)
		} else {
			c.dialogs.Tell("There is no other class “"+name+"”", "To give the class that name, rename it.")
		}
	})
}

// canRemove spares the last class, and a data set's own, whose numbers must stand.
func (c *classing) canRemove(id int) bool {
	return len(c.table()) > 1 && (!c.work.IsDataSet() || c.work.Folder().List.Set.Classes.Index(id) < 0)
}

func (c *classing) toggleHidden(id int) {
	toggleHidden(c.work, document.Members(c.work.Doc.Current(), id)...)
}
