// Package folder lists the pictures of a folder that is being labelled, and
// keeps their projects and masks in a subfolder, away from the originals.
package folder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// OutputName is the subfolder that takes the projects and masks.
const OutputName = "kerf-masks"

// An Entry is one picture and the paths of what is made from it.
type Entry struct {
	Picture, Project, Mask string
	Done                   bool // both project and mask are saved
}

// A Folder is a list of pictures, in the order that a file manager shows.
type Folder struct {
	Dir     string
	Entries []Entry
}

// Open lists the pictures in dir, without its subfolders and hidden files.
func Open(dir string) (*Folder, error) {
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var names []string
	claims := map[string]int{} // on a mask's name, for file systems that ignore case
	for _, f := range files {
		if name := f.Name(); !f.IsDir() && imagefile.HasPictureName(name) {
			names = append(names, name)
			claims[strings.ToLower(name)]++
			claims[strings.ToLower(stem(name))]++
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s holds no pictures", dir)
	}
	collate.New(language.Und, collate.Numeric).SortStrings(names)

	f := &Folder{Dir: dir}
	for _, name := range names {
		mask := stem(name) // training code pairs pictures and masks by this
		if claims[strings.ToLower(mask)] > 1 {
			mask = name
		}
		e := Entry{
			Picture: filepath.Join(dir, name),
			Project: filepath.Join(f.OutputDir(), name+project.Ext),
			Mask:    filepath.Join(f.OutputDir(), mask+".png"),
		}
		e.Done = e.HasProject() && exists(e.Mask)
		f.Entries = append(f.Entries, e)
	}
	return f, nil
}

// OutputDir returns the path of the subfolder, which the first save makes.
func (f *Folder) OutputDir() string { return filepath.Join(f.Dir, OutputName) }

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// FirstToDo returns the index of the first picture that is not done, or 0.
func (f *Folder) FirstToDo() int {
	return max(0, slices.IndexFunc(f.Entries, func(e Entry) bool { return !e.Done }))
}

// Done returns the entries that are done.
func (f *Folder) Done() []Entry {
	return slices.DeleteFunc(slices.Clone(f.Entries), func(e Entry) bool { return !e.Done })
}

// CountDone returns how many entries are done.
func (f *Folder) CountDone() (n int) {
	for _, e := range f.Entries {
		if e.Done {
			n++
		}
	}
	return n
}

// Owning returns the folder whose output holds the project file at path, and
// that project's index in it. The folder is nil if there is none.
func Owning(path string) (*Folder, int) {
	if output := filepath.Dir(path); filepath.Base(output) == OutputName {
		if f, err := Open(filepath.Dir(output)); err == nil {
			if i := slices.IndexFunc(f.Entries, func(e Entry) bool { return e.Project == path }); i >= 0 {
				return f, i
			}
		}
	}
	return nil, 0
}

// HasProject reports whether the picture's project has been saved.
func (e Entry) HasProject() bool { return exists(e.Project) }

// SaveProject writes the picture's project.
func (e Entry) SaveProject(p *project.Project) error {
	if err := os.MkdirAll(filepath.Dir(e.Project), 0o777); err != nil {
		return err
	}
	return p.Save(e.Project)
}

// SaveMask writes the picture's mask, after its project.
func (e Entry) SaveMask(ctx context.Context, item annotation.Item) error {
	_, err := format.Write(ctx, e.Mask, format.Default, item, format.Options{})
	return err
}

// RemoveMask deletes the mask of a picture whose marks were taken away.
func (e Entry) RemoveMask() error {
	if err := os.Remove(e.Mask); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// WriteCollection saves the masks of entries as one file, in a format that
// gathers. It calls progress with the number that is done.
func WriteCollection(ctx context.Context, path string, f format.Format, entries []Entry, progress func(done int)) error {
	collection := format.NewCollection(f)
	for i, e := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		p, err := project.Load(e.Project)
		if err != nil {
			return err
		}
		mask, err := format.Load(e.Mask, format.ReadOptions{Size: p.Size})
		if err != nil {
			return err
		}
		if err := collection.Add(annotation.Item{PicturePath: e.Picture, Mask: mask.Mask, Labels: p.Labels}); err != nil {
			return err
		}
		progress(i + 1)
	}
	return collection.Write(path)
}
