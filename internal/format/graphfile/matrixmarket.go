package graphfile

import (
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/solver"
)

const banner = "%%MatrixMarket"

// matrixMarket reads a square sparse matrix as the weights W. A general one is
// a digraph; a symmetric one holds a triangle, each entry standing for two.
func (p *parser) matrixMarket() error {
	width, mirrored, err := p.matrixBanner()
	if err != nil {
		return err
	}
	if !p.nextData("%") || len(p.words()) != 3 {
		return p.errorf("expected the sizes \"ROWS COLUMNS ENTRIES\"")
	}
	if p.fields[0] != p.fields[1] {
		return p.errorf("the matrix is %.20s by %.20s, but a graph's is square", p.fields[0], p.fields[1])
	}
	promised, err := p.sizes(p.fields[0], p.fields[2])
	if err != nil {
		return err
	}
	f, header := p.file, *p
	f.Directed = p.Directed.or(!mirrored)
	entries := 0
	for ; p.nextData("%"); entries++ {
		if len(p.words()) != width {
			return p.errorf("expected %d fields, found %d", width, len(p.fields))
		}
		e, err := p.edge(p.fields)
		if err == nil {
			err = p.add(e)
		}
		if err == nil && mirrored && f.Directed && e.From != e.To {
			err = p.add(solver.Edge{From: e.To, To: e.From, Weight: e.Weight})
		}
		if err != nil {
			return err
		}
	}
	if entries != promised {
		return header.errorf("the sizes promise %d entries, but there are %d", promised, entries)
	}
	return nil
}

// matrixBanner returns the number of fields in an entry, and whether it stands
// for its mirror image too.
func (p *parser) matrixBanner() (width int, mirrored bool, err error) {
	p.nextData("")
	p.line = strings.ToLower(p.line)
	words := p.words()
	switch {
	case len(words) != 5 || strings.TrimLeft(words[0], "%") != "matrixmarket" || words[1] != "matrix":
		err = p.errorf("expected the banner \"%s matrix coordinate FIELD SYMMETRY\"", banner)
	case words[2] != "coordinate":
		err = p.errorf("the matrix is stored as %.40q; save it as a sparse one, in coordinate form", words[2])
	case !slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, words[3]):
		err = p.errorf("%.40q entries cannot be weights", words[3])
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric"}, words[4]):
		err = p.errorf("the symmetry %.40q is not general, symmetric or skew-symmetric", words[4])
	case words[4] == "skew-symmetric" && !p.Abs:
		err = p.errorf("half of a skew-symmetric matrix is negative; --abs takes absolute values")
	case words[3] == "pattern":
		return 2, words[4] != "general", nil
	default:
		return 3, words[4] != "general", nil
	}
	return 0, false, err
}
