// Package console is what all commands share: the streams of the process,
// warnings, progress and mistakes of usage.
package console

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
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

// PrintJSON prints a result as one line of JSON.
func PrintJSON[T any](e *Env, result T) error {
	enc := json.NewEncoder(e.Stdout)
	enc.SetEscapeHTML(false)
	return enc.Encode(result)
}
