package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
)

// env is what a command may touch of its process. Results go to stdout,
// progress and warnings to stderr.
type env struct {
	ctx            context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
}

// warn prints each message as a warning.
func (e *env) warn(messages ...string) {
	for _, m := range messages {
		fmt.Fprintf(e.stderr, "%s: warning: %s\n", program, m)
	}
}

// printJSON prints a result as one line of JSON.
func printJSON[T any](e *env, result T) error {
	enc := json.NewEncoder(e.stdout)
	enc.SetEscapeHTML(false)
	return enc.Encode(result)
}
