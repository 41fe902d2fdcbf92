package graph

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format/graphfile"
)

// namedSets returns the names that --terminals or --set give for each part.
func (c *cutCommand) namedSets() (sets [][]string) {
	for _, list := range c.Set {
		sets = append(sets, kong.SplitEscaped(list, ','))
	}
	for _, list := range c.Terminals {
		sets = slices.AppendSeq(sets, slices.Chunk(kong.SplitEscaped(list, ','), 1))
	}
	return sets
}

// checkSeeds finds the faults in the terminals that show without the graph.
func (c *cutCommand) checkSeeds(e *console.Env) error {
	sets := c.namedSets()
	switch {
	case c.Seeds == "-" && c.Graph == "-":
		return console.Usagef("standard input can give the graph or the seeds, but not both")
	case c.Seeds != "" && c.Seeds != "-":
		_, err := os.Stat(c.Seeds)
		return err
	case len(c.Set) == 1 || slices.ContainsFunc(sets, func(set []string) bool { return len(set) == 0 }):
		return console.Usagef("--set is needed for each of two or more parts, as in --set A,B --set C")
	case len(c.Terminals) > 1 && len(sets) > len(c.Terminals):
		e.Warn(fmt.Sprintf("these are %d terminals, each in a part of its own; to keep the nodes of each list together, write --set in place of -t", len(sets)))
	}
	return nil
}

// findSeeds returns the nodes that are fixed in each part. Unless a file names
// the parts, each is called after its first node.
func (c *cutCommand) findSeeds(e *console.Env, file *graphfile.File) (*graphfile.Seeds, error) {
	if c.Seeds != "" {
		return readInput(e, c.Seeds, func(r io.Reader, name string) (*graphfile.Seeds, error) {
			return graphfile.ReadSeeds(r, name, file, c.Text.Encoding)
		})
	}
	seeds := &graphfile.Seeds{}
	if sets := c.namedSets(); len(sets) == 0 && file.Terminals != nil {
		seeds.Sets = slices.Collect(slices.Chunk(file.Terminals, 1))
	} else if len(sets) < 2 {
		return nil, console.Usagef("--terminals needs two or more nodes, as in --terminals A,B,C; --set and --seeds give sets of them")
	} else if err := c.findSets(file, sets, seeds); err != nil {
		return nil, err
	}
	for _, set := range seeds.Sets {
		seeds.Names = append(seeds.Names, file.Name(set[0]))
	}
	return seeds, nil
}

func (c *cutCommand) findSets(file *graphfile.File, sets [][]string, seeds *graphfile.Seeds) error {
	seeds.Sets = make([][]int, len(sets))
	names := slices.Concat(sets...)
	for i, name := range names {
		names[i] = strings.TrimSpace(name)
	}
	nodes, home := file.Find(names), map[int]int{}
	for j, set := range sets {
		for _, name := range set {
			node := nodes[0]
			if nodes = nodes[1:]; node < 0 {
				return fmt.Errorf("%s: terminal %q is not a node; read as %s, it has %d nodes%s",
					c.Graph, name, graphfile.Title(file.Format), file.Nodes, file.Examples())
			}
			if other, taken := home[node]; taken && other != j {
				return fmt.Errorf("terminal %q is given twice", name)
			}
			home[node], seeds.Sets[j] = j, append(seeds.Sets[j], node)
		}
	}
	return nil
}
