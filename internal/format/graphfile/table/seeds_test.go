package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

func named(names ...string) *parse.File {
	f := &parse.File{Namings: []parse.Naming{{Kind: parse.ID, Names: names}}}
	f.Nodes = len(names)
	return f
}

func TestReadSeeds(t *testing.T) {
	const usual = "[x y] [[0 2] [1]]"
	for text, want := range map[string]string{
		"node,part\na,x\nb,y\n7,x\n":                         usual,
		"a x\nb y\n7.0 x\na x\n":                             usual,
		"Seeds;\n\nPart;Node ID\nx;a\ny;b\nx;7\n;#c\n":       usual,
		",node,part,note\n0,a,x,\n1,b,y,sure\n2,7,x,\n":      usual,
		"\"node\" \"part\"\n\"1\" a x\n\"2\" b y\n\"3\" 7 x": usual,
		"Knoten\tTeil\na\tx\nb\ty\n7\tx\n":                   usual,
		"# by hand\nid,label\na,x\nb,y\n7,x\n#c,\n":          usual,
		"node,part\n#c,x\nb,y\n#d,y\n":                       "[x y] [[3] [1]]",
		"node,part\na,x\nz,y\n":                              `line 3: "z" is not a node`,
		"node,part\na,x\nb,y\na,y\n":                         `line 4: node "a" is in part "y" here, but in "x" on line 2`,
		"node,part\na,x\nb,x\n":                              "two or more parts",
		"node,part\na,x\nb,y,z\n":                            "line 3: expected 2 fields",
		"a\nb\n":                                             "line 1: expected a node and its part",
	} {
		s, err := ReadSeeds(text, named("a", "b", "7", "#c"))
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(s.Names, s.Sets)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestPartsStayTextAndReadBack(t *testing.T) {
	f := named("=1+1", "'=1+1", "-1", "#a", "# b", "//c", `x, "y"`, "a;b", "(", ")")
	var out strings.Builder
	marked, err := WriteParts(&out, f, []int{0, 1, 0, 1, 0, 1, 0, 1, 0, 1}, []string{"@home", "+"})
	if want := "node,part\n'=1+1,'@home\n''=1+1,+\n-1,'@home\n"; err != nil || marked == "" || !strings.HasPrefix(out.String(), want) {
		t.Fatalf("got %q, %q, %v", &out, marked, err)
	}
	s, err := ReadSeeds(out.String(), f)
	if err != nil || fmt.Sprint(s.Names, s.Sets) != "[@home +] [[0 2 4 6 8] [1 3 5 7 9]]" {
		t.Errorf("got %+v, %v", s, err)
	}
}
