package graphfile

// dimacs reads a DIMACS max-flow problem: "p max NODES ARCS", the lines
// "n ID s" and "n ID t", and a line "a FROM TO CAPACITY" for each arc.
func (p *parser) dimacs() error {
	if !p.nextData("c") || len(p.words()) != 4 || p.fields[0] != "p" || p.fields[1] != "max" {
		return p.errorf("expected the problem line \"p max NODES ARCS\"")
	}
	arcs, err := p.sizes(p.fields[2], p.fields[3])
	if err != nil {
		return err
	}
	f, header := p.file, *p
	ends := map[string]int{}
	for p.nextData("c") {
		if err := p.dimacsLine(p.words(), ends); err != nil {
			return err
		}
	}
	if len(f.Edges) != arcs {
		return header.errorf("the problem line promises %d arcs, but there are %d", arcs, len(f.Edges))
	}
	if len(ends) == 2 {
		f.Terminals = []int{ends["s"], ends["t"]}
	}
	f.Directed = p.Directed.or(true)
	p.note("The cut is on the symmetrised weights, so it is not the directed maximum flow.")
	return nil
}

func (p *parser) dimacsLine(words []string, ends map[string]int) (err error) {
	switch {
	case words[0] == "a" && len(words) == 4:
		e, err := p.edge(words[1:])
		if err != nil {
			return err
		}
		return p.add(e)
	case words[0] == "n" && len(words) == 3 && (words[2] == "s" || words[2] == "t"):
		if _, again := ends[words[2]]; again {
			return p.errorf("node %s is named a second time", words[2])
		}
		ends[words[2]], err = p.node(words[1])
		return err
	}
	return p.errorf("expected \"a FROM TO CAPACITY\", \"n ID s\" or \"n ID t\"")
}
