package graphfile

import (
	"fmt"
	"strings"

	"github.com/kerf-cut/kerf/solver"
)

// edgeList reads rows of two nodes and perhaps a weight.
func (p *parser) edgeList() error {
	t, err := p.startTable()
	if err != nil {
		return err
	}
	p.reserve(strings.Count(p.rest, "\n") + 1)
	names := newNames(len(p.rest))
	for p.nextRow(t.separator) {
		e, err := p.row(t, names)
		if err == nil {
			err = p.add(e)
		}
		if err != nil {
			return err
		}
	}
	f := p.file
	if len(f.Edges) == 0 {
		return p.errorf("there are no edges")
	}
	f.names = names.finish(f.Edges)
	f.Nodes, f.Directed = len(f.names), p.Directed.or(false)
	return nil
}

func (p *parser) row(t *table, names *names) (e solver.Edge, err error) {
	if n := len(p.fields); n < t.needed || n > t.width {
		return e, p.errorf("expected %d fields as on line %d, found %d", t.width, t.line, n)
	}
	if e.From, err = names.node(p.fields[t.from]); err == nil {
		e.To, err = names.node(p.fields[t.to])
	}
	if err != nil {
		return e, p.errorf("%v", err)
	}
	if e.Weight = 1; t.weight < 0 {
		return e, nil
	}
	field, err := t.decimalPoint(p.fields[t.weight])
	if err != nil {
		return e, p.errorf("%v", err)
	}
	e.Weight, err = p.weight(field)
	return e, err
}

// decimalPoint turns a decimal comma into a point. Semicolons are the mark of
// a spreadsheet that writes such commas; elsewhere, 1,234 could be two things.
func (t *table) decimalPoint(field string) (string, error) {
	if t.commas && strings.Contains(field, ".") {
		return "", fmt.Errorf("weight %.40q has a point, but others have a decimal comma; leave out thousands separators", field)
	}
	whole, fraction, found := strings.Cut(field, ",")
	if !found || !isNumber(field) {
		return field, nil
	}
	if digits := strings.TrimLeft(whole, "+-"); t.separator != ';' && len(fraction) == 3 && len(digits) <= 3 && strings.Trim(digits, "0") != "" {
		return "", fmt.Errorf("weight %q is ambiguous; write %s%s or %[2]s.%[3]s", field, whole, fraction)
	}
	return whole + "." + fraction, nil
}
