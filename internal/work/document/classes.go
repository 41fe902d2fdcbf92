package document

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// StartingClasses returns the one class of a new project, a placeholder.
func StartingClasses() (t annotation.Classes) {
	t.Add(label.Default(1).Name)
	return t
}

// dropPlaceholder makes way for the classes of a file, in a project that has no objects.
func dropPlaceholder(p *project.Project) {
	if slices.Equal(p.Classes, StartingClasses()) && (p.Sequence == nil || !slices.ContainsFunc(p.Sequence.Keys, func(k *project.Key) bool { return k.Frame != p.At })) {
		p.Classes = nil
	}
}

// EnsureClass gives a project without classes the placeholder.
func EnsureClass(p *project.Project) {
	if len(p.Classes) == 0 {
		p.Classes = StartingClasses()
	}
}

// NewClass returns the class that would be added under a name. It takes the
// placeholder's place for as long as nothing uses that.
func NewClass(p *project.Project, name string, placeholderUsed bool) annotation.Class {
	table := slices.Clone(p.Classes)
	if slices.Equal(table, StartingClasses()) && !placeholderUsed {
		table = nil
	}
	return table.Add(name)
}

// PutClass adds c, or replaces the class with its ID.
func PutClass(c annotation.Class) Change {
	return Change{Name: "the change to the classes", Apply: func(p *project.Project) {
		if i := p.Classes.Index(c.ID); i >= 0 {
			p.Classes[i] = c
		} else {
			p.Classes = append(p.Classes, c)
		}
	}}
}

// Members returns the IDs of a class's objects.
func Members(p *project.Project, class int) (ids []int) {
	for _, o := range p.Objects {
		if o.Class == class {
			ids = append(ids, o.ID)
		}
	}
	return ids
}

// MoveClass puts a class at another place in the table.
func MoveClass(id, place int) Change {
	return Change{Name: "moving the class", Apply: func(p *project.Project) {
		if class, i := p.Classes.Get(id), p.Classes.Index(id); i >= 0 {
			p.Classes = slices.Insert(slices.Delete(p.Classes, i, i+1), min(max(place, 0), len(p.Classes)-1), class)
		}
	}}
}

// MergeClass gives the objects of a class to another, and removes it.
func MergeClass(id, into int) Change {
	return Change{Name: "merging the classes", Apply: func(p *project.Project) {
		evenLocked("", Members(p, id), func(p *project.Project, o *project.Object) {
			o.Class = into
			p.ForgetLook(o)
		}).Apply(p)
		p.Classes = slices.DeleteFunc(p.Classes, func(c annotation.Class) bool { return c.ID == id })
	}}
}

// AddClasses adds those of some names that the table lacks. They take the placeholder's place if nothing uses that.
func AddClasses(names []string, placeholderUsed bool) Change {
	return Change{Name: "importing the classes", Apply: func(p *project.Project) {
		if !placeholderUsed {
			dropPlaceholder(p)
		}
		for _, name := range names {
			if name != "" {
				p.Classes.Add(name)
			}
		}
		EnsureClass(p)
	}}
}

// DeleteClass removes a class with its objects.
func DeleteClass(id int) Change {
	return Change{Name: "deleting the class", Apply: func(p *project.Project) {
		SetLocked(false, Members(p, id)...).Then(DeleteThroughout(Members(p, id)...)).Apply(p)
		p.Classes = slices.DeleteFunc(p.Classes, func(c annotation.Class) bool { return c.ID == id })
	}}
}
