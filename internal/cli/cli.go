// Package cli puts the commands of kerf-cli together, and turns their outcome
// into an exit code. They parse flags and print; the work is done by the packages
// that the window uses too.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/cli/dataset"
	"github.com/kerf-cut/kerf/internal/cli/graph"
	"github.com/kerf-cut/kerf/internal/cli/picture"
	"github.com/kerf-cut/kerf/internal/cli/propagate"
	"github.com/kerf-cut/kerf/internal/cli/serve"
	"github.com/kerf-cut/kerf/internal/version"
	bulk "github.com/kerf-cut/kerf/internal/work/run"
)

const program = console.Program

// The exit codes.
const (
	exitOK     = 0
	exitFailed = 1 // bad input or a failed job
	exitUsage  = 2
)

// root is the grammar of the command line. Each command has a method
// Run(*console.Env) error, and may have Help() string for its examples.
type root struct {
	Picture    picture.Commands    `embed:""`
	Dataset    dataset.Commands    `cmd:"" help:"Convert a whole data set, turn its boxes into masks, or score it."`
	Learning   dataset.Learning    `embed:""`
	Propagate  propagate.Propagate `cmd:"" help:"Propagate masks through a video or a stack of slices."`
	Graph      graph.Commands      `embed:""`
	Completion completionCommand   `cmd:"" help:"Print a script that completes these commands in a shell."`

	Version kong.VersionFlag `help:"Print the version."`
}

const description = `Cut objects out of photos, and partition weighted graphs.

Examples:

  kerf-cli segment cat.jpg --box 40,30,420,380 -o cat-mask.png
  kerf-cli batch jobs.csv --out masks
  kerf-cli dataset segment boxes.json --format yolo --out set
  kerf-cli train five.json -o nuts.classifier
  kerf-cli propagate clip.mp4 --masks keys --out masks
  kerf-cli cut roads.txt --terminals a,b,c`

// exitRequest unwinds the parser after it has printed the help or the version.
type exitRequest int

// Main runs the process's command line and returns its exit code.
func Main() int {
	ctx, stop := interruptible(interruptEcho)
	defer stop()
	return run(&console.Env{Ctx: ctx, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}, os.Args[1:])
}

// run runs one command line and returns its exit code.
func run(e *console.Env, args []string) (code int) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case exitRequest:
			code = int(r)
		default:
			fmt.Fprintf(e.Stderr, "%s: internal error, please report it: %v\n", program, r)
			code = exitFailed
		}
	}()
	if len(args) == 1 && args[0] == serve.Command { // private, so no part of the grammar
		return report(e, serve.Run(e), nil)
	}
	parser := kong.Must(&root{},
		kong.IgnoreFields(unusedCommands(args)...),
		kong.Name(program),
		kong.Description(description),
		kong.Vars{"version": program + " " + version.String},
		picture.FormatVars(),
		dataset.FormatVars(),
		propagate.FormatVars(),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
		kong.WithHyphenPrefixedParameters(true), // a box may start left of the picture
		kong.Writers(e.Stdout, e.Stderr),
		kong.Exit(func(code int) { panic(exitRequest(code)) }),
	)
	if answerShell(parser); len(args) == 0 {
		// The help is the best answer, though the usage is still wrong.
		parser.Stdout, parser.Exit = e.Stderr, func(int) { panic(exitRequest(exitUsage)) }
		args = []string{"--help"}
	} else if args[0] == "help" {
		args = append(args[1:], "--help")
	}
	parsed, err := parser.Parse(args)
	if bad, ok := errors.AsType[*kong.ParseError](err); ok {
		return report(e, console.UsageError{Err: err}, bad.Context)
	}
	if err == nil {
		err = parsed.Run(e)
	}
	return report(e, err, parsed)
}

// unusedCommands matches the fields of the grammar that a command line cannot
// need. Each takes time to build, and scripts start us once for each file.
func unusedCommands(args []string) []string {
	if len(args) == 0 || os.Getenv("COMP_LINE") != "" {
		return nil
	}
	switch args[0] {
	case "segment":
		return []string{`^root\.(Dataset|Learning|Propagate|Graph|Completion)$|^Commands\.(Batch|Convert|Measure|Score)$`}
	case "batch", "convert", "measure", "score":
		return []string{`^root\.(Dataset|Learning|Propagate|Graph|Completion)$`}
	case "cut", "track", "--version":
		return []string{`^root\.(Picture|Dataset|Learning|Propagate)$`}
	}
	return nil
}

// report prints the outcome of a command and returns the exit code for it.
func report(e *console.Env, err error, parsed *kong.Context) int {
	if err == nil {
		return exitOK
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	if r, ok := errors.AsType[*bulk.Refusal](err); ok && r.YieldsToForce() {
		err = fmt.Errorf("%w: choose another folder, or add --force to replace what is there", err)
	} else if ok {
		err = fmt.Errorf("%w: choose another folder", err)
	}
	fmt.Fprintf(e.Stderr, "%s: %v\n", program, err)
	if _, ok := errors.AsType[console.UsageError](err); !ok {
		return exitFailed
	}
	command := program
	if parsed != nil && parsed.Selected() != nil {
		command += " " + parsed.Selected().Path()
	}
	fmt.Fprintf(e.Stderr, "Run '%s --help' for usage and examples.\n", command)
	return exitUsage
}
