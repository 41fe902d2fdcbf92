package parse

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Attributes gathers the named values of edges, until all are seen and the
// weights can be chosen among them. The zero value is ready.
type Attributes struct {
	list   []*attribute
	byName map[string]*attribute
}

type attribute struct {
	Column
	edges    []int32
	values   []float64
	fallback string // for edges that give none
	badEdge  int    // the first whose value is no number, if not Numeric
	badText  string
}

func (a *Attributes) named(name string) *attribute {
	if a.byName == nil {
		a.byName = map[string]*attribute{}
	}
	if a.byName[name] == nil {
		a.byName[name] = &attribute{Column: Column{Name: name, Numeric: true}}
		a.list = append(a.list, a.byName[name])
	}
	return a.byName[name]
}

// Set gives an edge a value. An empty one is as good as none.
func (a *Attributes) Set(edge int, name, text string) {
	if text = strings.TrimSpace(text); text == "" {
		return
	}
	c := a.named(name)
	if !c.Numeric {
		return
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil && !math.IsInf(value, 0) {
		c.Numeric, c.badEdge, c.badText, c.edges, c.values = false, edge, text, nil, nil
		return
	}
	c.Varied = c.Varied || len(c.values) > 0 && value != c.values[0]
	c.edges, c.values = append(c.edges, int32(edge)), append(c.values, value)
}

// SetDefault gives a value to the edges that have none.
func (a *Attributes) SetDefault(name, text string) {
	if text = strings.TrimSpace(text); IsNumber(text) {
		a.named(name).fallback = text
	}
}

// Weigh gives the edges, whose nodes must have their names by now, the weights
// that their attributes hold.
func (p *Parser) Weigh(a *Attributes) error {
	p.Number = 0
	columns := make([]Column, len(a.list))
	for i, c := range a.list {
		columns[i] = c.Column
	}
	chosen, err := p.ChooseWeight(columns)
	if chosen < 0 {
		return err
	}
	c, f := a.list[chosen], p.File
	describe := func(edge int) string {
		return fmt.Sprintf("the edge from %.40q to %.40q", f.Name(f.Edges[edge].From), f.Name(f.Edges[edge].To))
	}
	if !c.Numeric {
		return p.Errorf("%s: its %.40s %.40q is not a number; --weight picks another attribute, or none", describe(c.badEdge), c.Name, c.badText)
	}
	given := make([]bool, len(f.Edges))
	for i, edge := range c.edges {
		w := c.values[i]
		if given[edge] = true; !(w >= 0 && w <= math.MaxFloat64) {
			if w, err = p.CheckWeight(w, fmt.Sprint(w)); err != nil {
				return fmt.Errorf("%s: %w", describe(int(edge)), err)
			}
		}
		f.Edges[edge].Weight = w
	}
	lacking, example := 0, 0
	for edge := range f.Edges {
		if given[edge] {
			continue
		}
		if c.fallback == "" {
			lacking, example = lacking+1, edge
		} else if f.Edges[edge].Weight, err = p.ParseWeight(c.fallback); err != nil {
			return fmt.Errorf("the default of %.40q: %w", c.Name, err)
		}
	}
	if lacking > 0 && c.Name == "capacity" {
		return p.Errorf("%s has no capacity, which to NetworkX means an infinite one; give it a large number", describe(example))
	}
	if lacking > 0 {
		f.Warn("%.40q is missing on %d of %d edges, such as %s; those weigh 1.", c.Name, lacking, len(f.Edges), describe(example))
	}
	return nil
}
