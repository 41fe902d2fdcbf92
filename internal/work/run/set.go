package run

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// A Set is files that make one whole, such as a data set. Writing it removes what an earlier run wrote for it.
type Set struct {
	Name string
	// Classes are the names that its files hold the numbers of. It is nil if they hold the names.
	Classes []string
	// Member reports whether its readers would take a file in the folder for a part of it. It may be nil.
	Member func(name string) bool
}

// A Pass is one go through all the files of a Set. It is safe for concurrent use.
type Pass struct {
	// Rehearsal says that nothing is written: the pass only finds what would be harmed.
	Rehearsal bool

	folder     *Folder
	set        Set
	renumbered bool // a class has another number than in the files that are there

	mu      sync.Mutex
	put     map[string]bool // by name
	kept    map[string]bool // by owner
	partial bool
	refusal Refusal
}

// mostReasons ends a rehearsal that is sure to be refused.
const mostReasons = 20

// Put is [Folder.Put] for a file of the set.
func (p *Pass) Put(path string, data []byte, owner string) (wrote bool, err error) {
	f := p.folder
	name := f.name(path)
	p.mu.Lock()
	p.put[name] = true
	p.mu.Unlock()
	if !p.Rehearsal {
		return f.Put(path, data, Record{Set: p.set.Name, Owner: owner})
	}
	sum, s := sumOf(data), f.state(name)
	if sum == f.sum(name) && s != input {
		return false, nil
	}
	isNews := s == changed && !f.Force && sum != f.record(name).sum
	p.mu.Lock()
	defer p.mu.Unlock()
	if f.object(&p.refusal, name, s); isNews && owner == "" {
		p.refusal.add(name, "was changed by somebody else, and would not fit the other files", true)
	} else if s == changed && !f.Force && p.renumbered && p.set.Member != nil && p.set.Member(name) {
		p.refusal.add(name, "was changed by somebody else, and its classes would get other names", true)
	}
	if len(p.refusal.reasons) >= mostReasons {
		return false, &p.refusal
	}
	return false, nil
}

// Keep leaves the earlier files of an owner that has failed, if their classes still hold.
func (p *Pass) Keep(owner string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.kept[owner] = !p.renumbered
}

// KeepAll says that the pass has not made the whole set.
func (p *Pass) KeepAll() { p.partial = true }

// Write has write put all the files of a set. Where the folder holds any file that is
// not as Kerf wrote it, there is a rehearsal first, so that a refusal changes nothing.
// The notes tell of earlier files that were removed or left.
func (f *Folder) Write(s Set, write func(*Pass) error) (notes []string, err error) {
	table, _ := json.Marshal(s.Classes) // strings cannot fail
	var old []string
	if text, err := os.ReadFile(f.Private("classes-" + s.Name)); err == nil {
		_ = json.Unmarshal(text, &old) // a damaged list says nothing
	}
	newPass := func(rehearsal bool) *Pass {
		return &Pass{
			Rehearsal: rehearsal, folder: f, set: s, renumbered: !slices.Equal(old, s.Classes[:min(len(old), len(s.Classes))]),
			put: map[string]bool{}, kept: map[string]bool{}, partial: f.Shared, refusal: Refusal{Dir: f.Dir},
		}
	}
	others, mixed := f.foreign(s)
	if mixed {
		p := newPass(true)
		if err := write(p); err != nil {
			return nil, err
		}
		if p.judge(others); p.refusal.orNil() != nil {
			return nil, &p.refusal
		}
	}
	p := newPass(false)
	if err := write(p); err != nil || p.partial {
		return nil, err
	}
	if notes, err = p.sweep(others); err == nil && s.Classes != nil {
		_, err = files.Put(f.Private("classes-"+s.Name), table)
	}
	return notes, err
}

// foreign returns the members of a set that Kerf did not write, and reports whether any file at all is not as Kerf wrote it.
func (f *Folder) foreign(s Set) (others []string, mixed bool) {
	_ = fs.WalkDir(os.DirFS(f.Dir), ".", func(name string, entry fs.DirEntry, err error) error {
		switch hidden := name != "." && strings.HasPrefix(path.Base(name), "."); {
		case err != nil || hidden && entry.IsDir():
			return fs.SkipDir
		case entry.IsDir() || hidden:
		case s.Member != nil && s.Member(name) && f.state(name) == foreign:
			others, mixed = append(others, name), true
		case !mixed:
			mixed = f.state(name) > ours
		}
		return nil
	})
	return others, mixed
}

// leftBehind returns the set's earlier files that the pass did not put, and those of
// others that have the name of one that it put, in another split.
func (p *Pass) leftBehind(others []string) (stale, twins, strangers []string) {
	f, unsplit, folded := p.folder, map[string]bool{}, map[string]string{}
	bare := func(name string) string {
		_, rest := codec.CutSplit(name)
		return rest
	}
	for name := range p.put {
		unsplit[bare(name)], folded[files.Fold(name)] = true, name
	}
	isPut := func(name string) bool { // under any spelling, where the file system ignores case
		return p.put[name] || folded[files.Fold(name)] != "" && files.Same(f.path(name), f.path(folded[files.Fold(name)]))
	}
	for path, owner := range f.Owners(p.set.Name) {
		if name := f.name(path); !isPut(name) && !p.kept[owner] {
			stale = append(stale, name)
		}
	}
	for _, name := range others {
		if !isPut(name) && unsplit[bare(name)] {
			twins = append(twins, name)
		} else if !isPut(name) {
			strangers = append(strangers, name)
		}
	}
	return stale, twins, strangers
}

// judge adds to the refusal the files that would stay, and make the set wrong.
func (p *Pass) judge(others []string) {
	if p.partial || p.folder.Force {
		return
	}
	stale, twins, strangers := p.leftBehind(others)
	for _, name := range stale {
		if p.folder.state(name) == changed && p.set.Member != nil && p.set.Member(name) {
			p.refusal.add(name, "was changed by somebody else, and is no longer part of the set", true)
		}
	}
	for _, name := range twins {
		p.refusal.add(name, "was not written by Kerf, and would be in two splits", true)
	}
	for i := 0; p.renumbered && i < len(strangers); i++ {
		p.refusal.add(strangers[i], "was not written by Kerf, and its classes would get other names", true)
	}
}

func (p *Pass) sweep(others []string) (notes []string, err error) {
	stale, twins, strangers := p.leftBehind(others)
	removed := 0
	for _, name := range append(stale, twins...) {
		if gone, err := p.folder.Remove(p.folder.path(name)); err != nil {
			return nil, err
		} else if gone && !strings.HasPrefix(name, ".") {
			removed++
		}
	}
	if removed > 0 {
		notes = append(notes, fmt.Sprintf("files of an earlier run that were removed, as they are no longer part of the set: %d", removed))
	}
	if len(strangers) > 0 {
		notes = append(notes, fmt.Sprintf("files that Kerf did not write, such as %s, which stay in the set: %d", strangers[0], len(strangers)))
	}
	return notes, nil
}
