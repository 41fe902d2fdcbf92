// Package folder is many pictures that are labelled with one class table: a plain
// folder, or a data set. The work on each picture is a project in a subfolder,
// away from the originals.
package folder

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/dataset"
)

// OutputName is the subfolder that takes the projects and masks.
const OutputName = dataset.WorkName

// An Entry is one picture and the paths of what is made from it.
type Entry struct {
	Name             string // as a list shows it
	Picture, Project string
	Mask             string // empty in a data set
	Done             bool   // its project is saved, and its mask if it has one

	source *annotation.Entry // nil in a plain folder
}

// A Folder is a list of pictures. Its owner keeps Table and each Done up to date.
type Folder struct {
	Path    string // what opens it again
	Dir     string
	Output  string // which the first save makes
	Entries []Entry
	Table   Table
	Set     *annotation.DataSet // nil for a plain folder
}

// Open takes up a data set, or else the pictures in a folder. A folder in which
// plain pictures have been labelled stays one, whatever is exported into it.
func Open(ctx context.Context, path string) (f *Folder, err error) {
	isProject := func(name string) bool { return strings.HasSuffix(name, project.Ext) }
	if info, statErr := os.Stat(path); statErr == nil && info.IsDir() &&
		(!dataset.Recognise(path) || slices.ContainsFunc(namesIn(filepath.Join(path, OutputName)), isProject)) {
		f, err = openPlain(path)
	} else {
		f, err = openSet(ctx, path)
	}
	if err != nil {
		return nil, err
	}
	saved := map[string]bool{}
	for _, name := range namesIn(f.Output) {
		saved[filepath.Join(f.Output, name)] = true
	}
	for i, e := range f.Entries {
		f.Entries[i].Done = saved[e.Project] && (e.Mask == "" || saved[e.Mask])
	}
	if err := f.loadTable(ctx); err != nil {
		return nil, err
	}
	return f, nil
}

func namesIn(dir string) (names []string) {
	listing, _ := os.ReadDir(dir) // no folder, no names
	for _, f := range listing {
		names = append(names, f.Name())
	}
	return names
}

// openPlain lists the pictures in dir as a file manager would, without subfolders and hidden files.
func openPlain(dir string) (*Folder, error) {
	listing, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var names []string
	claims := map[string]int{} // on a mask's name, for file systems that ignore case
	for _, f := range listing {
		if name := f.Name(); !f.IsDir() && imagefile.HasPictureName(name) {
			names = append(names, name)
			claims[strings.ToLower(name)]++
			claims[strings.ToLower(stem(name))]++
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s holds no pictures and no data set", dir)
	}
	slices.SortFunc(names, files.Natural)

	f := &Folder{Path: dir, Dir: dir, Output: filepath.Join(dir, OutputName)}
	for _, name := range names {
		mask := stem(name) // training code pairs pictures and masks by this
		if claims[strings.ToLower(mask)] > 1 {
			mask = name
		}
		f.Entries = append(f.Entries, Entry{
			Name: name, Picture: filepath.Join(dir, name),
			Project: filepath.Join(f.Output, name+project.Ext), Mask: filepath.Join(f.Output, mask+".png"),
		})
	}
	return f, nil
}

// openSet gives each source a subfolder of its own, since several may lie side by side.
func openSet(ctx context.Context, path string) (*Folder, error) {
	set, err := dataset.Open(ctx, path, dataset.OpenOptions{})
	if err != nil {
		return nil, err
	}
	if len(set.Entries) == 0 {
		return nil, fmt.Errorf("%s lists no pictures", path)
	}
	f := &Folder{Path: path, Dir: set.Source, Set: set}
	own := set.Format
	if info, err := os.Stat(set.Source); err != nil || !info.IsDir() {
		f.Dir, own = filepath.Dir(set.Source), stem(filepath.Base(set.Source))+"-"+own
	}
	f.Output = filepath.Join(f.Dir, OutputName, own)
	if dir, err := os.ReadFile(filepath.Join(f.Output, picturesName)); err == nil {
		images, _ := files.Locate(f.Output, files.FollowLinksUp, filepath.FromSlash(string(dir)))
		if moved, err := dataset.Open(ctx, path, dataset.OpenOptions{Images: images}); err == nil {
			set, f.Set = moved, moved
		}
	}
	format.FindBoxes(set)
	seen := map[string]int{}
	for i := range set.Entries {
		source := &set.Entries[i]
		name := strings.TrimPrefix(source.Split+"/"+source.Name, "/")
		seen[name]++
		f.Entries = append(f.Entries, Entry{
			Name: name, Picture: source.Path, Project: filepath.Join(f.Output, projectName(name, seen[name])), source: source,
		})
	}
	return f, nil
}

// picturesName is the file that says where a data set's pictures are, if it does not itself.
const picturesName = "pictures.path"

// SavePicturesDir makes Open look for the data set's pictures in dir.
func (f *Folder) SavePicturesDir(dir string) error {
	if err := os.MkdirAll(f.Output, 0o777); err != nil {
		return err
	}
	return files.Write(filepath.Join(f.Output, picturesName), func(w io.Writer) error {
		_, err := io.WriteString(w, files.Relative(f.Output, dir, files.FollowLinksUp))
		return err
	})
}

// projectName is safe whatever a data set calls its nth picture of a name.
func projectName(name string, n int) string {
	const longest = 80
	plain := strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' || strings.ContainsRune(`\/:*?"<>|`, r) {
			return '_'
		}
		return r
	}, name[strings.LastIndex(name, "/")+1:])
	sum := sha256.Sum256(fmt.Append(nil, n, " ", name))
	return fmt.Sprintf("%s-%x%s", plain[:min(len(plain), longest)], sum[:6], project.Ext)
}

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// FirstToDo returns where to take up the work: in a plain folder at the first
// picture that is not done, and in a data set at the last that is.
func (f *Folder) FirstToDo() int {
	if f.Set == nil {
		return max(0, slices.IndexFunc(f.Entries, func(e Entry) bool { return !e.Done }))
	}
	for i, e := range slices.Backward(f.Entries) {
		if e.Done {
			return i
		}
	}
	return 0
}

// CountDone returns how many entries are done.
func (f *Folder) CountDone() (n int) {
	for i := range f.Entries {
		if f.Entries[i].Done {
			n++
		}
	}
	return n
}

// Snapshot returns a copy for work in the background.
func (f *Folder) Snapshot() *Folder {
	c := *f
	c.Entries = slices.Clone(f.Entries)
	return &c
}

// Owning returns the folder whose output holds the project p at path, and its
// index there. The folder is nil if there is none.
func Owning(ctx context.Context, path string, p *project.Project) (*Folder, int, error) {
	output := filepath.Dir(path)
	source := filepath.Dir(output)
	if filepath.Base(source) == OutputName && p.DataSet.Path != "" {
		source = p.DataSet.Path
	} else if filepath.Base(output) != OutputName {
		return nil, 0, nil
	}
	f, err := Open(ctx, source)
	if err != nil {
		return nil, 0, err
	}
	i := slices.IndexFunc(f.Entries, func(e Entry) bool { return filepath.Base(e.Project) == filepath.Base(path) })
	if i < 0 || files.Physical(f.Output) != files.Physical(output) {
		return nil, 0, nil
	}
	return f, i, nil
}
