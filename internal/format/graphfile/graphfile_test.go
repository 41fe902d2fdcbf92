package graphfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/solver"
)

// spell writes a graph as "a-b=1 b>c=2".
func spell(f *File) string {
	link := map[bool]string{false: "-", true: ">"}[f.Directed]
	var edges []string
	for _, e := range f.Edges {
		edges = append(edges, fmt.Sprintf("%s%s%s=%g", f.Name(e.From), link, f.Name(e.To), e.Weight))
	}
	return strings.Join(edges, " ")
}

func zipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	fmt.Fprint(w, text)
	w.Close()
	return out.String()
}

const (
	path     = "a-b=1.5 b-c=2"
	metis    = "% a path\n3 2 1\n2 5\n1 5 3 7\n2 7\n"
	dimacs   = "c a path\np max 3 2\nn 3 s\nn 1 t\na 1 2 5\na 3 2 7\n"
	mtxStart = "%%MatrixMarket matrix coordinate "
)

type sample struct {
	name, text, want string
	o                Options
}

var readable = []sample{
	{text: "a b 1.5\nb c 2", want: path},
	{text: "  a   b\t1.5 \r\n\r\nb c 2\r\n", want: path},
	{text: "a b 1.5\rb c 2\r", want: path},
	{text: "# one\n% two\n// three\na b 1.5 # four\nb c 2\n", want: path},
	{text: "\ufeffa, b, 1.5 # one\nb,c,2,,\n,,\n", want: path},
	{text: "a,\tb,\t1.5\nb,\tc,\t2\n", want: path},
	{text: "a;b;1,5\nb;c;2\n", want: path},
	{text: "a b 1,5\nb c 2,0\n", want: path},
	{text: "a b\t1.5\nb c\t2\n", want: path},
	{text: "a\tb\t1,5\nb c 2\n", want: path},
	{text: "sep=;\n\"a\";\"b\";\"1.5\"\nb;c;2\n", want: path},
	{text: "from to weight\na b 1.5\nb c 2\n", want: path},
	{text: "u,v,w\na,b,1.5\nb,c,2\n", want: path},
	{text: "Von;Nach;Länge\na;b;1,5\nb;c;2\n", want: path},
	{text: "Roads of 2020,,\n\nFrom,To,km\na,b,1.5\nb,c,2\n", want: path},
	{text: "Weight,Id,Target,Source,Note\n1.5,0,b,a,x\n2,1,c,b,\n", want: path},
	{text: ",x,y,z\n0,a,b,1.5\n1,b,c,2\n", want: path},
	{text: "a b 1.5 1999\nb c 2 2001\n", want: path},
	{text: "a b {'weight': 1.5, 'color': 'red'}\nb c {'weight': 2}\n", want: path},
	{text: zipped("a b 1.5\nb c 2\n"), want: path},
	{text: "a\x00 \x00b\x00\n\x00", want: "a-b=1"},
	{text: "source,target,type\na,b,road\n", want: "a-b=1"},
	{text: "u v\nv w\n", want: "u-v=1 v-w=1"},
	{text: "a b\nc d\n", want: "a-b=1 c-d=1"},
	{text: "c d 1\np q 2\n", want: "c-d=1 p-q=2"},
	{text: "x y\n1 2\n", want: "1-2=1"},
	{text: "x y\n1 2\n", want: "x-y=1 1-2=1", o: Options{Header: No}},
	{text: "x y\na b\n", want: "a-b=1", o: Options{Header: Yes}},
	{text: "New York\tSão Paulo\t3\n", want: "New York-São Paulo=3"},
	{text: "Gate 1\tGate 2\t3\n", want: "Gate 1-Gate 2=3"},
	{text: "\"Bonn, \"\"Beuel\"\"\",Ulm,3\n", want: `Bonn, "Beuel"-Ulm=3`},
	{text: "\"New York\" Ulm 3\n", want: "New York-Ulm=3"},
	{text: "7 007 0\n7 7 1e3\n99999999999999999999 0 1\n", want: "7-007=0 7-7=1000 99999999999999999999-0=1"},
	{text: "a b -2\n", want: "a>b=2", o: Options{Abs: true, Directed: Yes}},

	{text: metis, want: "1-2=5 2-3=7"},
	{name: "g.txt", text: metis, want: "1-2=5 2-3=7"},
	{name: "g.txt", text: "3 3\n2 3\n1 3\n1 2\n", want: "3-3=1 2-3=1 1-3=1 1-2=1"},
	{name: "g.graph.gz", text: zipped("3 3\n2 3\n1 3\n1 2\n"), want: "1-2=1 1-3=1 2-3=1"},
	{name: "g.graph", text: "4 1\n\n3\n% between\n2\n", want: "2-3=1"},
	{name: "g.graph", text: "2 1 111 2\n9 8 8 2 4\n9 8 8 1 4\n\n\n", want: "1-2=4"},
	{name: "g.graph", text: "2 2\n1 2\n1\n", want: "1-1=1 1-2=1"},
	{name: "g.graph", text: "2 1 010\n9 2\n9 1\n", want: "1-2=1"},
	{name: "g.graph", text: "2 1\n2\n\n", want: "1>2=1", o: Options{Directed: Yes}},

	{text: dimacs, want: "1>2=5 3>2=7"},
	{text: dimacs, want: "1-2=5 3-2=7", o: Options{Directed: No}},

	{text: mtxStart + "real general\n% note\n2 2 2\n1 2 .5\n2 2 3\n", want: "1>2=0.5 2>2=3"},
	{text: strings.ToUpper(mtxStart) + "Pattern Symmetric\n2 2 1\n2 1\n", want: "2-1=1"},
	{text: mtxStart + "pattern symmetric\n2 2 1\n2 1\n", want: "2>1=1 1>2=1", o: Options{Directed: Yes}},
	{text: mtxStart + "integer skew-symmetric\n2 2 1\n2 1 -4\n", want: "2-1=4", o: Options{Abs: true}},
	{text: mtxStart + "pattern symmetric\n%2 2 1\n2 1\n", want: "2-1=1"},
}

var malformed = []sample{
	{text: " \n", want: "empty"},
	{text: "# nothing\n", want: "no edges"},
	{text: "from,to,weight\n", want: "no edges"},
	{text: "PK\x03\x04", want: "not text"},
	{text: zipped("a b 1\n")[:20], want: "cut short"},
	{text: "a b 1\nc\n", want: "line 2: expected 3 fields as on line 1, found 1"},
	{text: "a b 1\n\nb c\n", want: "line 3: expected 3 fields"},
	{text: "a b\nb c 2\n", want: "line 2: expected 2 fields"},
	{text: "a,b,1\nb,c,2,5\n", want: "line 2: expected 3 fields"},
	{text: "a b heavy\nb c 1\n", want: `line 1: weight "heavy" is not a number`},
	{text: "a b nan\nc d 1\n", want: `line 1: weight "nan" is not finite`},
	{text: "a b 1e999\n", want: "not finite"},
	{text: "a b -1\n", want: "line 1: weight -1 is negative; --abs"},
	{text: "a\tb\t1,234\n", want: "write 1234 or 1.234"},
	{text: "a;b;1,5\nb;c;1.234\n", want: "line 2: weight \"1.234\" has a point"},
	{text: "a,b,1\n,c,1\n", want: "line 2: a node's name is missing"},
	{text: "K\xf6ln b 1\n", want: "not UTF-8"},
	{text: "target,weight\na,1\n", want: "does not name two columns"},

	{name: "g.graph", text: "2 1\n3\n1\n", want: `line 2: node "3" is not a number from 1 to 2`},
	{name: "g.graph", text: "2 1 1\n2 5\n1 6\n", want: "line 2: an edge of node 1 is not listed alike"},
	{name: "g.graph", text: "2 1 1\n2\n1 6\n", want: "line 2: neighbour 2 has no weight"},
	{name: "g.graph", text: "2 2\n2\n1\n", want: "line 1: the header promises 2 edges"},
	{name: "g.graph", text: "2 1\n2\n1\n1\n", want: "line 4: the header promises 2 nodes"},
	{name: "g.graph", text: "9 1\n2\n1\n", want: "too few lines"},
	{name: "g.graph", text: "2 1 2\n2\n1\n", want: "digits 0 or 1"},
	{name: "g.graph", text: "99999999999999999999 1\n", want: "past the limit"},

	{text: "p max 2 999999999\n", want: "line 1: 999999999 edges are past the limit"},
	{text: "p max 2 2\na 1 2 3\n", want: "promises 2 arcs, but there are 1"},
	{text: "p max 2 1\na 1 2\n", want: "line 2: expected"},
	{text: "p max 2 0\nn 1 s\nn 2 s\n", want: "line 3: node s is named a second time"},
	{text: "c paths\np sp 2 1\na 1 2 3\n", want: "line 2: expected the problem line"},

	{text: mtxStart + "complex general\n2 2 1\n1 2 1 1\n", want: `"complex" entries`},
	{text: mtxStart + "real general\n2 3 0\n", want: "line 2: the matrix is 2 by 3"},
	{text: mtxStart + "real general\n2 2 2\n1 2 1\n", want: "promise 2 entries"},
	{text: mtxStart + "real general\n2 2 1\n1 2\n", want: "line 3: expected 3 fields"},
	{text: mtxStart + "real skew-symmetric\n2 2 1\n2 1 4\n", want: "--abs"},
	{text: "%%MatrixMarket matrix array real general\n1 1\n5\n", want: "coordinate form"},
}

func (s sample) read() (*File, error) { return Read(strings.NewReader(s.text), s.name, s.o) }

func TestRead(t *testing.T) {
	for _, s := range readable {
		if f, err := s.read(); err != nil {
			t.Errorf("%q: %v", s.text, err)
		} else if got := spell(f); got != s.want {
			t.Errorf("%q reads as %s, want %s", s.text, got, s.want)
		}
	}
}

func TestMalformedFilesGetTheirCause(t *testing.T) {
	for _, s := range malformed {
		if _, err := s.read(); err == nil || !strings.Contains(err.Error(), s.want) {
			t.Errorf("%q: got %v, want %q", s.text, err, s.want)
		}
	}
}

func TestNumberedNodesComeInOrder(t *testing.T) {
	f, err := sample{text: "10 b 1\n9 a 1\n"}.read()
	if err != nil || !slices.Equal(f.names, []string{"9", "10", "b", "a"}) {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestDIMACSGivesItsTerminals(t *testing.T) {
	f, err := sample{text: dimacs}.read()
	if err != nil || !slices.Equal(f.Terminals, []int{2, 0}) {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestProgressCanEndTheReading(t *testing.T) {
	stop := errors.New("stop")
	if _, err := (sample{text: metis, o: Options{Progress: func(int, int) error { return stop }}}).read(); !errors.Is(err, stop) {
		t.Errorf("got %v", err)
	}
}

// Whatever a parser makes of a damaged file, the solver must be able to take it.
func TestDamagedFiles(t *testing.T) {
	pieces := strings.Split("\n| |\t|,|;|\"|#|%|{|-|.|0|1|3|9|e|nan|a|p|\x00|\xff|99999999999", "|")
	rng, samples, opened := rand.New(rand.NewPCG(1, 1)), slices.Concat(readable, malformed), 0
	for range 8000 {
		s := samples[rng.IntN(len(samples))]
		for range 1 + rng.IntN(3) {
			at := rng.IntN(len(s.text) + 1)
			s.text = s.text[:at] + pieces[rng.IntN(len(pieces))] + s.text[min(len(s.text), at+rng.IntN(3)):]
		}
		if rng.IntN(3) == 0 {
			s.o.Format = []Format{EdgeList, METIS, DIMACS, MatrixMarket}[rng.IntN(4)]
		}
		f, err := s.read()
		if err != nil || f.Nodes < 2 || f.Nodes > 1000 {
			continue
		}
		opened++
		if _, err := solver.Cut(t.Context(), &f.Graph, []int{0, 1}, solver.Options{}); err != nil {
			t.Fatalf("%q: %v", s.text, err)
		}
	}
	if opened < 500 {
		t.Errorf("only %d files opened", opened)
	}
}

func TestPublicFilesOpen(t *testing.T) {
	// As their publishers state them.
	sizes := map[string][2]int{
		"wiki-Vote.txt": {7115, 103689}, "foodweb-baydry.konect": {128, 2137}, "hamming6-4.edgelist": {64, 704},
		"karate.graph": {34, 78}, "polblogs.graph": {1490, 16715}, "test.mgraph": {766, 1314},
		"bips98_606.mtx": {7135, 34738}, "max_flow5.max": {10000, 6000},
	}
	for _, format := range []Format{EdgeList, METIS, DIMACS, MatrixMarket} {
		paths, _ := filepath.Glob(testenv.Data(t, "graphs", string(format), "*"))
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			f, err := Read(bytes.NewReader(text), "no extension", Options{Abs: true})
			if err != nil {
				t.Fatalf("%s: %v", path, err)
			}
			if size, ok := sizes[filepath.Base(path)]; f.Format != format || ok && size != [2]int{f.Nodes, len(f.Edges)} {
				t.Errorf("%s reads as %s with %d nodes and %d edges", path, f.Format, f.Nodes, len(f.Edges))
			}
			delete(sizes, filepath.Base(path))
		}
	}
	if len(sizes) > 0 {
		t.Errorf("not found: %v", sizes)
	}
}

func TestPeerGraphvizShowsOddNamesAsTheyAre(t *testing.T) {
	f, err := sample{text: "a\"];b\t\\N&lt;\\\t2\n"}.read()
	if err != nil {
		t.Fatal(err)
	}
	var dot bytes.Buffer
	if err := f.WriteDOT(&dot, [][]int{{0}, {1}}, []int{0, 1}, []string{"#ff0000", "#00ff00"}); err != nil {
		t.Fatal(err)
	}
	file := filepath.Join(t.TempDir(), "g.dot")
	if err := os.WriteFile(file, dot.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	svg := testenv.Run(t, "dot", "-Tsvg", file)
	for _, want := range []string{">a&quot;];b</text>", `>\N&amp;lt;\</text>`, "stroke-dasharray"} {
		if !strings.Contains(svg, want) {
			t.Errorf("no %s in\n%s", want, svg)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, millions := range []int{1, 10} {
		b.Run(fmt.Sprintf("%dM", millions), func(b *testing.B) {
			rng, edges := rand.New(rand.NewPCG(1, 1)), millions*1_000_000
			var text []byte
			for i := range edges {
				text = fmt.Appendln(text, i/5, rng.IntN(edges/5), 1+rng.IntN(99))
			}
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Read(bytes.NewReader(text), "g.txt", Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
