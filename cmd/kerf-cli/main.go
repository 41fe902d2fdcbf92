// Kerf-cli cuts objects out of photos and partitions graphs, with no display.
package main

import (
	"os"

	"github.com/kerf-cut/kerf/internal/cli"
)

func main() {
	os.Exit(cli.Main())
}
