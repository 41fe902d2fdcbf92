package numbered

import (
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
	"github.com/kerf-cut/kerf/solver"
)

const banner = "%%MatrixMarket"

// HasBanner reports whether a text starts with the banner of Matrix Market, and
// whether the sizes follow: some archives comment them out, which leaves an edge list.
func HasBanner(text string) (found, sized bool) {
	p := parse.New(text, parse.Options{})
	if !p.NextData("") || !strings.EqualFold(p.Words()[0], banner) && !strings.EqualFold(p.Fields[0], banner[1:]) {
		return false, false
	}
	dense := strings.Contains(strings.ToLower(p.Line), "array")
	return true, dense || !p.NextData("%") || len(p.Words()) != 2
}

// MatrixMarket reads a square sparse matrix as the weights W. A general one is
// a digraph; a symmetric one holds a triangle, each entry standing for two.
func MatrixMarket(base *parse.Parser) error {
	p := parser{base}
	width, mirrored, err := p.matrixBanner()
	if err != nil {
		return err
	}
	if !p.NextData("%") || len(p.Words()) != 3 {
		return p.Errorf("expected the sizes \"ROWS COLUMNS ENTRIES\"")
	}
	if p.Fields[0] != p.Fields[1] {
		return p.Errorf("the matrix is %.20s by %.20s, but a graph's is square", p.Fields[0], p.Fields[1])
	}
	promised, err := p.sizes(p.Fields[0], p.Fields[2])
	if err != nil {
		return err
	}
	f, header := p.File, *p.Parser
	f.Directed = p.Directed.Or(!mirrored)
	entries := 0
	for ; p.NextData("%"); entries++ {
		if len(p.Words()) != width {
			return p.Errorf("expected %d fields, found %d", width, len(p.Fields))
		}
		e, err := p.edge(p.Fields)
		if err == nil {
			err = p.Add(e)
		}
		if err == nil && mirrored && f.Directed && e.From != e.To {
			err = p.Add(solver.Edge{From: e.To, To: e.From, Weight: e.Weight})
		}
		if err != nil {
			return err
		}
	}
	if entries != promised {
		return header.Errorf("the sizes promise %d entries, but there are %d", promised, entries)
	}
	f.LeaveOutIsolated()
	return p.checkWeightName()
}

// matrixBanner returns the number of fields in an entry, and whether it stands
// for its mirror image too.
func (p parser) matrixBanner() (width int, mirrored bool, err error) {
	p.NextData("")
	p.Line = strings.ToLower(p.Line)
	words := p.Words()
	switch {
	case len(words) != 5 || strings.TrimLeft(words[0], "%") != "matrixmarket" || words[1] != "matrix":
		err = p.Errorf("expected the banner \"%s matrix coordinate FIELD SYMMETRY\"", banner)
	case words[2] != "coordinate":
		err = p.Errorf("the matrix is stored as %.40q; save it as a sparse one, in coordinate form", words[2])
	case !slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, words[3]):
		err = p.Errorf("%.40q entries cannot be weights", words[3])
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric"}, words[4]):
		err = p.Errorf("the symmetry %.40q is not general, symmetric or skew-symmetric", words[4])
	case words[4] == "skew-symmetric" && !p.Abs:
		err = p.Errorf("half of a skew-symmetric matrix is negative; --abs takes absolute values")
	case words[3] == "pattern":
		return 2, words[4] != "general", nil
	default:
		return 3, words[4] != "general", nil
	}
	return 0, false, err
}
