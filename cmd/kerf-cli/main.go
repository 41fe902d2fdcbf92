// Kerf-cli cuts objects out of photos and partitions graphs, with no display.
package main

import (
	"os"

	"github.com/kerf-cut/kerf/internal/cli"
	"github.com/kerf-cut/kerf/internal/cli/heap"
)

func main() {
	done := heap.Prepare()
	code := cli.Main()
	done()
	os.Exit(code)
}
