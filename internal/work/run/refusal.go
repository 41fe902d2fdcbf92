package run

import (
	"fmt"
	"slices"
	"strings"
)

// A Refusal says why a run would harm files in its folder.
type Refusal struct {
	Dir   string
	Begun bool // a file appeared while the run was writing

	reasons []string
	firm    bool // even force would not do it
}

func (r *Refusal) add(name, reason string, yields bool) {
	r.reasons, r.firm = append(r.reasons, name+" "+reason), r.firm || !yields
}

func (r *Refusal) orNil() error {
	if len(r.reasons) == 0 {
		return nil
	}
	return r
}

// YieldsToForce reports whether [Options.Force] would have the files replaced.
func (r *Refusal) YieldsToForce() bool { return !r.firm }

func (r *Refusal) Error() string {
	const most = 3
	reasons := slices.Sorted(slices.Values(r.reasons))
	text := fmt.Sprintf("cannot write to %s: %s", r.Dir, strings.Join(reasons[:min(len(reasons), most)], "; "))
	if len(reasons) > most {
		text += fmt.Sprintf("; and at least %d more", len(reasons)-most)
	}
	if !r.Begun {
		text += ". No file was changed"
	}
	return text
}
