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

// DeleteClass removes a class with its objects.
func DeleteClass(id int) Change {
	return Change{Name: "deleting the class", Apply: func(p *project.Project) {
		DeleteThroughout(Members(p, id)...).Apply(p)
		p.Classes = slices.DeleteFunc(p.Classes, func(c annotation.Class) bool { return c.ID == id })
	}}
}
