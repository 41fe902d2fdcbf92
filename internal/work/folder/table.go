package folder

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// tableName has an ending that no reader of data sets takes for its own.
const tableName = "classes.table"

// A Table is a folder's classes. It remembers their former names, so that a
// rename need not rewrite every project. Its methods leave it as it is.
type Table struct {
	Classes annotation.Classes
	former  map[int][]string
}

type classRecord struct {
	ID     int      `json:"id"`
	Name   string   `json:"name"`
	Color  string   `json:"color"`
	Former []string `json:"former,omitempty"`
}

// With returns the table after its classes were edited.
func (t Table) With(classes annotation.Classes) Table {
	next := Table{classes, map[int][]string{}}
	for _, c := range classes {
		names := t.former[c.ID]
		if i := t.Classes.Index(c.ID); i >= 0 && t.Classes[i].Name != c.Name && !slices.Contains(names, t.Classes[i].Name) {
			names = append(slices.Clip(names), t.Classes[i].Name)
		}
		next.former[c.ID] = names
	}
	return next
}

// find returns the place of the class that c stands for, or -1.
func (t Table) find(c annotation.Class) int {
	once := func(own annotation.Class) bool { return slices.Contains(t.former[own.ID], c.Name) }
	if i := t.Classes.Index(c.ID); i >= 0 && (t.Classes[i].Name == c.Name || once(t.Classes[i])) {
		return i
	}
	if own, ok := t.Classes.Named(c.Name); ok {
		return t.Classes.Index(own.ID)
	}
	return slices.IndexFunc(t.Classes, once)
}

// add appends c, under its own ID and colour if that ID is free.
func (t Table) add(c annotation.Class) Table {
	if t.Classes = slices.Clip(t.Classes); t.Classes.Index(c.ID) < 0 {
		t.Classes = append(t.Classes, c)
	} else {
		t.Classes.Add(c.Name)
	}
	return t
}

// Join returns the table with the classes that it lacks.
func (t Table) Join(classes annotation.Classes) Table {
	for _, c := range classes {
		if t.find(c) < 0 {
			t = t.add(c)
		}
	}
	return t
}

// Adopt puts p's objects into the table's classes, and returns the table with
// any class that it lacked for them.
func (t Table) Adopt(p *project.Project) Table {
	ids := map[int]int{}
	for i, o := range p.Objects {
		if _, known := ids[o.Class]; !known {
			c := p.Classes.Get(o.Class)
			t = t.Join(annotation.Classes{c})
			ids[o.Class] = t.Classes[t.find(c)].ID
		}
		if ids[o.Class] != o.Class {
			p.Edit(i).Class = ids[o.Class]
		}
	}
	p.Classes = t.Classes
	return t
}

// loadTable starts from a data set's own classes, whose numbers stand. A plain
// folder that has no table yet gathers one from its projects.
func (f *Folder) loadTable(ctx context.Context) error {
	stored, err := readTable(filepath.Join(f.Output, tableName))
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	case f.Set != nil:
		f.Table = stored.over(f.Set.Classes)
	case err == nil:
		f.Table = stored
	default:
		for _, e := range f.Entries {
			if !e.Done || ctx.Err() != nil {
				continue
			}
			if p, err := project.Load(e.Project); err == nil { // otherwise it is reported when it is opened
				f.Table = f.Table.Join(p.Classes)
			}
		}
	}
	return ctx.Err()
}

// over returns a data set's classes with the table's names and colours, and then the table's others.
func (t Table) over(own annotation.Classes) Table {
	merged, taken := Table{slices.Clone(own), map[int][]string{}}, map[int]bool{}
	for i, c := range own {
		if at := t.find(c); at >= 0 && !taken[at] {
			stored := t.Classes[at]
			merged.Classes[i].Name, merged.Classes[i].Color, merged.former[c.ID], taken[at] = stored.Name, stored.Color, t.former[stored.ID], true
		}
	}
	for at, c := range t.Classes {
		if !taken[at] {
			merged = merged.add(c)
			merged.former[merged.Classes[merged.find(c)].ID] = t.former[c.ID]
		}
	}
	return merged
}

func readTable(path string) (Table, error) {
	file, err := os.Open(path)
	if err != nil {
		return Table{}, err
	}
	defer file.Close()
	var records []classRecord
	if err := json.NewDecoder(textfile.Encoding{}.NewReader(file)).Decode(&records); err != nil {
		return Table{}, fmt.Errorf("%s is damaged (%w): mend it, or remove it to gather the classes from the projects", path, err)
	}
	t := Table{former: map[int][]string{}}
	for _, r := range records {
		colour, err := label.ParseHex(r.Color)
		if t.Classes.Index(r.ID) >= 0 {
			err = errors.New("it is listed twice")
		}
		if err != nil {
			return Table{}, fmt.Errorf("%s: class %d: %w", path, r.ID, err)
		}
		t.Classes, t.former[r.ID] = append(t.Classes, annotation.Class{ID: r.ID, Name: r.Name, Color: colour}), r.Former
	}
	return t, nil
}

// SaveTable writes the class table.
func (f *Folder) SaveTable() error {
	records := []classRecord{}
	for _, c := range f.Table.Classes {
		records = append(records, classRecord{c.ID, c.Name, label.Hex(c.Color), f.Table.former[c.ID]})
	}
	if err := os.MkdirAll(f.Output, 0o777); err != nil {
		return err
	}
	return files.Write(filepath.Join(f.Output, tableName), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(records)
	})
}
