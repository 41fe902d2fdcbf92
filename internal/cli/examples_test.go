package cli

import (
	"bytes"
	"encoding/csv"
	"image"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format"
)

// TestExamples holds each command of the examples' page to the output that is shown with it.
func TestExamples(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	page, _ := os.ReadFile("README.md")
	examples := regexp.MustCompile("(?s)```console\n\\$ kerf-cli (.*?)\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(examples) != 6 {
		t.Fatalf("there are %d examples", len(examples))
	}
	for _, example := range examples {
		var out, warnings bytes.Buffer
		code := run(&console.Env{Ctx: t.Context(), Stdout: &out, Stderr: &warnings}, strings.Fields(example[1]))
		shown := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(example[2]), "…\n", ".*") + "$"
		if code != exitOK || !regexp.MustCompile(shown).Match(out.Bytes()) {
			t.Errorf("%s: exit code %d, and\n%s%s", example[1], code, &out, &warnings)
		}
	}
	checkApple(t)
}

func checkApple(t *testing.T) {
	mask, err := format.Load("mask.png", format.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for i, label := range mask.Mask.Pix { // the apple is an ellipse, give or take its stalk and its dent
		at := image.Pt(i%mask.Mask.Stride, i/mask.Mask.Stride)
		if r := math.Hypot(float64(at.X-100)/71, float64(at.Y-109)/67); r < 0.88 && label != 1 || r > 1.25 && label != 0 {
			t.Fatalf("the pixel %v has the label %d", at, label)
		}
	}
	text, _ := os.ReadFile("stages.csv")
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) < 12 {
		t.Fatalf("%d rows, error %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		cell := func(name string) float64 {
			v, _ := strconv.ParseFloat(row[slices.Index(rows[0], name)], 64)
			return v
		}
		if want := cell("expected_cut") - cell("weighted_entropy")/cell("beta"); math.Abs(cell("free_energy")-want) > 1e-6 || cell("nodes") < 150*160 {
			t.Errorf("the row %v should have a free energy of %v, and a node for each pixel", row, want)
		}
	}
}
