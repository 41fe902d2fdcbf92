package dataset

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// ClassEdits change the classes of a whole set. They name classes as the set has them, but for Order.
type ClassEdits struct {
	Rename map[string]string // to a name that another class has, it merges the two
	Drop   []string          // with their objects
	Order  []string          // by their new names: these come first, and the others follow as they were
}

// Apply returns the set with the edits made. A name that no class has is an error.
func (edits ClassEdits) Apply(d *annotation.DataSet) (*annotation.DataSet, error) {
	if len(edits.Rename)+len(edits.Drop)+len(edits.Order) == 0 {
		return d, nil
	}
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(edits.Rename)), edits.Drop) {
		if _, ok := d.Classes.Named(name); !ok {
			return nil, noClass(name, d.Classes)
		}
	}
	// A class that keeps its name keeps its place, and takes in those that are renamed to it.
	var table annotation.Classes
	for _, c := range d.Classes {
		to := cmp.Or(edits.Rename[c.Name], c.Name)
		_, listed := table.Named(to)
		_, stays := d.Classes.Named(to)
		stays = stays && cmp.Or(edits.Rename[to], to) == to && !slices.Contains(edits.Drop, to)
		if !slices.Contains(edits.Drop, c.Name) && !listed && (to == c.Name || !stays) {
			table = append(table, annotation.Class{ID: c.ID, Name: to, Color: c.Color})
		}
	}
	for _, name := range slices.Backward(edits.Order) {
		c, ok := table.Named(name)
		if !ok {
			return nil, noClass(name, table)
		}
		table = slices.Insert(slices.Delete(table, table.Index(c.ID), table.Index(c.ID)+1), 0, c)
	}
	out := d.Clone()
	out.Was = map[int]int{}
	for i, c := range table {
		if len(edits.Order) > 0 || !format.Format(d.Format).Has(codec.KeepsIDs) {
			table[i].ID = i + 1
		}
		out.Was[table[i].ID] = c.ID
	}
	becomes := map[int]int{}
	for _, c := range d.Classes {
		if to, ok := table.Named(cmp.Or(edits.Rename[c.Name], c.Name)); ok && !slices.Contains(edits.Drop, c.Name) {
			becomes[c.ID] = to.ID
		}
	}
	out.Classes = table
	out.Amend(func(p *annotation.Picture) {
		before := len(p.Objects)
		p.Objects = slices.DeleteFunc(p.Objects, func(o annotation.Object) bool { _, kept := becomes[o.Class]; return !kept })
		p.Lose("objects left out with their classes", before-len(p.Objects))
		for i, o := range p.Objects {
			p.Objects[i].Class = becomes[o.Class]
		}
	})
	return out, nil
}

func noClass(name string, classes annotation.Classes) error {
	const most = 30
	var names []string
	for _, c := range classes[:min(len(classes), most)] {
		names = append(names, strconv.Quote(c.Name))
	}
	return fmt.Errorf("there is no class %q among the %d: %s", name, len(classes), strings.Join(names, ", "))
}
