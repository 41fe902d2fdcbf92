// Bench measures Kerf's accuracy on the photo sets under KERF_DATA/photos, and
// the time from a new stroke to its mask. Each set is a folder with a cases.tsv.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"text/tabwriter"
)

func main() {
	if err := run(os.Getenv("KERF_DATA")); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(data string) error {
	lists, err := filepath.Glob(filepath.Join(data, "photos", "*", "cases.tsv"))
	if data == "" || err != nil || len(lists) == 0 {
		return errors.New("set KERF_DATA to a folder that holds photos/SET/cases.tsv")
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "set\tfigure\thalf A\thalf B\tall")
	for _, list := range lists {
		set := filepath.Base(filepath.Dir(list))
		fmt.Fprintln(os.Stderr, "measuring", set)
		figures, err := measure(list, boxed, stroked, clicked, timed)
		if err != nil {
			return err
		}
		for _, f := range figures {
			fmt.Fprintf(out, "%s\t%s\t%.3f\t%.3f\t%.3f\n", set, f.name, f.halves[0].mean(), f.halves[1].mean(), f.mean())
		}
	}
	return out.Flush()
}
