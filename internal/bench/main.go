// Bench measures Kerf's accuracy and speed on the sets under KERF_DATA: the folders of
// photos, each with a cases.tsv, a data set in COCO's format, and the sequences.
//
// Usage: bench [-model | -thorough] [-only PROTOCOL,...] [SET...]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/kerf-cut/kerf/segment"
)

var protocols = map[string]protocol{
	"box": boxed, "uncut": uncut, "grown": grown, "strokes": stroked, "clicks": clicked, "mend": mended, "snap": snapped, "time": timed,
}

func main() {
	withModel := flag.Bool("model", false, "use the pretrained model, downloading it if need be")
	thorough := flag.Bool("thorough", false, "also use SAM 2.1 on photos")
	only := flag.String("only", "box,uncut,grown,strokes,clicks,mend,snap,time,objects,sequences", "the protocols to run")
	flag.Parse()
	var kind segment.ModelKind
	if *thorough {
		kind = segment.ThoroughModel
	} else if *withModel {
		kind = segment.PhotoModel
	}
	if err := run(os.Getenv("KERF_DATA"), flag.Args(), strings.Split(*only, ","), kind); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(data string, sets, names []string, kind segment.ModelKind) error {
	if data == "" {
		return errors.New("set KERF_DATA to the folder of the evaluation data")
	}
	model, err := segment.ModelSource{Download: true}.Open(context.Background(), kind, nil)
	if err != nil {
		return err
	}
	var chosen []protocol
	for _, name := range names {
		if protocols[name] != nil {
			chosen = append(chosen, protocols[name])
		} else if name != "objects" && name != "sequences" {
			return fmt.Errorf("there is no protocol %q", name)
		}
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "set\tfigure\thalf A\thalf B\tall")
	for _, family := range []struct {
		wanted  bool
		pattern string
		measure func(dir string, model *segment.Model) (figures, error)
	}{
		{chosen != nil, "photos/*", func(dir string, model *segment.Model) (figures, error) { return measurePhotos(dir, model, chosen...) }},
		{slices.Contains(names, "objects"), "datasets/coco-val2017*", measureObjects},
		{slices.Contains(names, "sequences"), "sequences/*", measureSequence},
	} {
		dirs, _ := filepath.Glob(filepath.Join(data, family.pattern))
		for _, dir := range dirs {
			if !family.wanted || len(sets) > 0 && !slices.Contains(sets, filepath.Base(dir)) {
				continue
			}
			fmt.Fprintln(os.Stderr, "measuring", filepath.Base(dir))
			all, err := family.measure(dir, model)
			if err != nil {
				return err
			}
			for _, f := range all {
				fmt.Fprintf(out, "%s\t%s\t%.3f\t%.3f\t%.3f\n", filepath.Base(dir), f.name, f.halves[0].mean(), f.halves[1].mean(), f.mean())
			}
		}
	}
	return out.Flush()
}
