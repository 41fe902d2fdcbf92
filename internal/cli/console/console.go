// Package console is what all commands share: the streams of the process,
// warnings, progress and mistakes of usage.
package console

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// Program is the name that messages begin with.
const Program = "kerf-cli"

// UsageError is a mistake in the command line that only a command can see. It
// has an exit code of its own.
type UsageError struct{ Err error }

func (e UsageError) Error() string { return e.Err.Error() }

// Usagef returns a UsageError.
func Usagef(format string, args ...any) error {
	return UsageError{fmt.Errorf(format, args...)}
}

// Env is what a command may touch of its process. Results go to stdout,
// progress and warnings to stderr.
type Env struct {
	Ctx            context.Context
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Warn prints each message as a warning.
func (e *Env) Warn(messages ...string) {
	for _, m := range messages {
		fmt.Fprintf(e.Stderr, "%s: warning: %s\n", Program, m)
	}
}

// WarnOfSpared names the files of an output that a run has left as somebody had changed them.
func (e *Env) WarnOfSpared(paths []string) {
	const most = 20
	for _, path := range paths[:min(len(paths), most)] {
		e.Warn(path + " was changed since Kerf wrote it, and is left as it is: delete it, or add --force, to have it replaced")
	}
	if len(paths) > most {
		e.Warn(fmt.Sprintf("so are %d more files, which --json lists", len(paths)-most))
	}
}

// PrintJSON prints a result as one line of JSON.
func PrintJSON[T any](e *Env, result T) error {
	enc := json.NewEncoder(e.Stdout)
	enc.SetEscapeHTML(false)
	return enc.Encode(result)
}

// Cell quotes a user's text that would break a table on the terminal.
func Cell(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}
