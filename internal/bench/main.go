// Bench measures Kerf's accuracy on the photo sets under KERF_DATA/photos, and
// the time from a new mark to its mask. Each set is a folder with a cases.tsv.
//
// Usage: bench [-model] [-only PROTOCOL,...] [SET...]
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
	"box": boxed, "uncut": uncut, "grown": grown, "strokes": stroked, "clicks": clicked, "mend": mended, "time": timed,
}

func main() {
	withModel := flag.Bool("model", false, "use the pretrained model, downloading it if need be")
	only := flag.String("only", "box,uncut,grown,strokes,clicks,mend,time", "the protocols to run")
	flag.Parse()
	if err := run(os.Getenv("KERF_DATA"), flag.Args(), strings.Split(*only, ","), *withModel); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(data string, sets, names []string, withModel bool) error {
	lists, err := filepath.Glob(filepath.Join(data, "photos", "*", "cases.tsv"))
	if data == "" || err != nil || len(lists) == 0 {
		return errors.New("set KERF_DATA to a folder that holds photos/SET/cases.tsv")
	}
	var chosen []protocol
	for _, name := range names {
		if protocols[name] == nil {
			return fmt.Errorf("there is no protocol %q", name)
		}
		chosen = append(chosen, protocols[name])
	}
	var model *segment.Model
	if withModel {
		if model, err = segment.DownloadModel(context.Background(), "", nil); err != nil {
			return err
		}
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "set\tfigure\thalf A\thalf B\tall")
	for _, list := range lists {
		set := filepath.Base(filepath.Dir(list))
		if len(sets) > 0 && !slices.Contains(sets, set) {
			continue
		}
		fmt.Fprintln(os.Stderr, "measuring", set)
		figures, err := measure(list, model, chosen...)
		if err != nil {
			return err
		}
		for _, f := range figures {
			fmt.Fprintf(out, "%s\t%s\t%.3f\t%.3f\t%.3f\n", set, f.name, f.halves[0].mean(), f.halves[1].mean(), f.mean())
		}
	}
	return out.Flush()
}
