package graphfile

import (
	"bytes"
	"html"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/format/graphfile/attributed"
	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/solver"
)

// writers saves random graphs in every way that the two libraries can, and prints
// each file's path and NetworkX's minimum cut between the first two names.
const writers = `
import json, random, sys, warnings
import igraph, networkx as nx, numpy as np
warnings.simplefilter("ignore")
names = ["old well", "Köln", "R&D <1>", 'the "mill"', "#rain", "7", "a,b", "東京"]
for seed, (kind, key) in enumerate([(nx.Graph, "weight"), (nx.DiGraph, "weight"), (nx.MultiGraph, "weight"), (nx.Graph, "capacity"), (nx.Graph, "km")]):
    rng, g, plain = random.Random(seed), kind(), nx.Graph()
    g.add_nodes_from(names)
    for _ in range(40):
        g.add_edge(*rng.sample(names, 2), **{key: rng.randrange(1, 99) / 4, "note": "a b"})
    for u, v, w in g.edges(data=key):
        plain.add_edge(u, v, capacity=plain.get_edge_data(u, v, {"capacity": 0})["capacity"] + w / (1 + g.is_directed()))
    h = igraph.Graph.TupleList(g.edges(data=key), directed=g.is_directed(), edge_attrs=[key])
    numpy = kind(g)
    for *_, data in numpy.edges(data=True):
        data[key] = np.float64(data[key])
    def node_link(path, edges):
        with open(path, "w") as file:
            json.dump(nx.node_link_data(g, edges=edges), file)
    ways = {
        "nx-graphml": lambda p: nx.write_graphml(g, p), "nx-gexf": lambda p: nx.write_gexf(g, p),
        "nx-gml": lambda p: nx.write_gml(g, p), "nx-dot": lambda p: nx.nx_pydot.write_dot(g, p),
        "nx-edges": lambda p: node_link(p, "edges"), "nx-links": lambda p: node_link(p, "links"),
        "ig-graphml": h.write_graphml, "ig-graphmlz": h.write_graphmlz, "ig-gml": h.write_gml, "ig-dot": h.write_dot,
    }
    if key == "weight":
        ways |= {"nx-pajek": lambda p: nx.write_pajek(g, p), "ig-pajek": h.write_pajek}
    if not g.is_directed():
        ways |= {"nx-edgelist": lambda p: nx.write_edgelist(numpy, p, delimiter=";")}
    for way, write in ways.items():
        path = f"{sys.argv[1]}/{way}-{seed}"
        write(path)
        print(path, nx.minimum_cut_value(plain, *names[:2]), sep="\t")
`

func TestPeerFilesOfNetworkXAndIgraphGiveTheirCut(t *testing.T) {
	names := []string{"old well", "Köln", "R&D <1>", `the "mill"`, "#rain", "7", "a,b", "東京"}
	files := slices.Collect(strings.Lines(testenv.Python(t, "networkx, igraph, pydot, numpy", writers, t.TempDir())))
	if len(files) != 60 {
		t.Errorf("%d files were written", len(files))
	}
	for _, line := range files {
		path, cut, _ := strings.Cut(strings.TrimSpace(line), "\t")
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		f, err := Read(bytes.NewReader(text), filepath.Base(path), Options{})
		if err != nil {
			t.Error(err)
			continue
		}
		nodes := f.Find(names)
		if f.Nodes != len(names) || slices.Contains(nodes, -1) {
			t.Errorf("%s: the names are %q", path, f.Namings)
			continue
		}
		result, err := solver.Cut(t.Context(), &f.Graph, nodes[:2], solver.Options{})
		if want, _ := strconv.ParseFloat(cut, 64); err != nil || result.Cut != want {
			t.Errorf("%s: got %+v, %v, want %v", path, result, err, want)
		}
	}
}

func TestPeerGraphvizHasOddNamesAsTheyAre(t *testing.T) {
	names := []string{"R&D", `a"];b`, `\N&lt;\`, `C:\new\\`, `a\"b`, "<b>", "node", "5%", "東京"}
	var list strings.Builder
	for _, name := range names[1:] {
		list.WriteString(names[0] + "\t" + name + "\t2\n")
	}
	f, err := sample{text: list.String()}.read()
	if err != nil {
		t.Fatal(err)
	}
	var dot bytes.Buffer
	part := append([]int{0}, slices.Repeat([]int{1}, len(names)-1)...)
	if err := attributed.WriteDOT(&dot, f, [][]int{{0}, {1}}, part, []string{"#ff0000", "#00ff00"}); err != nil {
		t.Fatal(err)
	}
	if back, err := (sample{text: dot.String()}).read(); err != nil || spell(back) != spell(f) {
		t.Errorf("it reads back as %+v, %v", back, err)
	}
	file := filepath.Join(t.TempDir(), "g.dot")
	if err := os.WriteFile(file, dot.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	if ids := strings.Fields(testenv.Run(t, "gvpr", "N { print($.name) }", file)); !slices.Equal(ids, names) {
		t.Errorf("the ids are %q", ids)
	}
	svg := testenv.Run(t, "dot", "-Tsvg", file)
	for _, name := range names {
		if want := ">" + strings.ReplaceAll(html.EscapeString(name), "&#34;", "&quot;") + "</text>"; !strings.Contains(svg, want) {
			t.Errorf("no %s in\n%s", want, svg)
		}
	}
	if !strings.Contains(svg, "stroke-dasharray") {
		t.Error("no edge is dashed")
	}
}
