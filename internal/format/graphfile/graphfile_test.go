package graphfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/files/textfile"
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

func (s sample) read() (*File, error) { return Read(strings.NewReader(s.text), s.name, s.o) }

func TestRead(t *testing.T) {
	for _, s := range readable {
		if f, err := s.read(); err != nil {
			t.Errorf("%q: %v", s.text, err)
		} else if got := spell(f); got != s.want {
			t.Errorf("%q reads as %s, want %s", s.text, got, s.want)
		} else if said := strings.Join(slices.Concat(f.Notes, f.Warnings), " "); !strings.Contains(said, s.says) {
			t.Errorf("%q: no word of %q in %q", s.text, s.says, said)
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
	if err != nil || !slices.Equal(f.Namings[0].Names, []string{"9", "10", "b", "a"}) {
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

// checkUsable reads a sample, and reports whether it opened. Whatever a parser
// makes of a damaged file, the solver must be able to take it.
func checkUsable(t *testing.T, s sample) bool {
	f, err := s.read()
	if err != nil || f.Nodes < 2 || f.Nodes > 1000 {
		return false
	}
	seen := map[string]bool{}
	for node := range f.Nodes {
		name := f.Name(node)
		if seen[name] || CheckName(name) != nil {
			t.Fatalf("%q: the name %q is unfit or repeated", s.text, name)
		}
		seen[name] = true
	}
	if slices.ContainsFunc(f.Edges, func(e solver.Edge) bool { return e.Weight > 1e300 }) {
		return true // their sum may overflow, which is the solver's to refuse
	}
	if _, err := solver.Cut(t.Context(), &f.Graph, []int{0, 1}, solver.Options{}); err != nil {
		t.Fatalf("%q: %v", s.text, err)
	}
	return true
}

func TestDamagedFiles(t *testing.T) {
	pieces := strings.Split("\n| |\t|,|;|\"|'|#|%|{|}|[|]|(|<|>|*|&|\\|:|-|.|0|1|3|9|e|nan|a|p|\x00|\xff|99999999999", "|")
	rng, samples, opened := rand.New(rand.NewPCG(1, 1)), slices.Concat(readable, malformed), 0
	for range 8000 {
		s := samples[rng.IntN(len(samples))]
		for range 1 + rng.IntN(3) {
			at := rng.IntN(len(s.text) + 1)
			s.text = s.text[:at] + pieces[rng.IntN(len(pieces))] + s.text[min(len(s.text), at+rng.IntN(3)):]
		}
		if rng.IntN(4) == 0 {
			s.o.Format = formats[rng.IntN(len(formats))].format
		}
		if checkUsable(t, s) {
			opened++
		}
	}
	if opened < 500 {
		t.Errorf("only %d files opened", opened)
	}
}

func FuzzRead(f *testing.F) {
	for _, s := range slices.Concat(readable, malformed) {
		f.Add(s.text, uint8(0))
	}
	graph, _ := sample{text: "a b\nb #c\n"}.read()
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		choices := []Choice{"", Yes, No, ""}
		checkUsable(t, sample{text: text, o: Options{Header: choices[flags&3], Comments: choices[flags>>2&3], Weight: []string{"", "none", "4", "km"}[flags>>4&3]}})
		_, _ = ReadSeeds(strings.NewReader(text), "seeds", graph, textfile.Encoding{})
	})
}

func TestTerminalsChooseTheNaming(t *testing.T) {
	text := graphML + `<graph><node id="n0"><data key="n">Köln</data></node><node id="n1"><data key="n">2.0</data></node></graph></graphml>`
	for first, names := range map[string][]string{"n0": {"n1", "n0"}, "Köln": {"2", "Ko\u0308ln"}} {
		f, err := sample{text: text}.read()
		if err != nil {
			t.Fatal(err)
		}
		if nodes := f.Find(names); !slices.Equal(nodes, []int{1, 0}) || f.Name(0) != first {
			t.Errorf("%q are %v, and node 0 is %q", names, nodes, f.Name(0))
		}
	}
}

func TestALeftOutNodeCanBeATerminal(t *testing.T) {
	f, err := sample{text: "p max 49000000 1\nn 5 s\nn 8 t\na 9 8 1\n"}.read()
	if err != nil {
		t.Fatal(err)
	}
	nodes := f.Find([]string{"9", "77", "77", "49000001"})
	if !slices.Equal(nodes, []int{2, 3, 3, -1}) || f.Nodes != 4 || f.Name(3) != "77" || !slices.Equal(f.Terminals, []int{0, 1}) {
		t.Errorf("got %v in %+v", nodes, f)
	}
}

// A gzip may be many members end to end, and its last then says nothing of the whole.
func TestLargeGzips(t *testing.T) {
	member := zipped(strings.Repeat("# "+strings.Repeat("x", 997)+"\n", 20_000))
	if f, err := (sample{text: member + member + zipped("a b 2\n")}).read(); err != nil || spell(f) != "a-b=2" {
		t.Errorf("got %+v, %v", f, err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := sample{text: strings.Repeat(member, 120)}.read()
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, errTooLong) || used > maxBytes/8 {
		t.Errorf("got %v after allocating %d bytes", err, used)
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
