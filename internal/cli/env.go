package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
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

const (
	quietPeriod = 500 * time.Millisecond // work that ends sooner shows no progress
	logPeriod   = 2 * time.Second        // between lines of progress in a log
)

// progress shows how far long work has come: as a bar on a terminal, and as an
// occasional line elsewhere. It is safe for concurrent use.
type progress struct {
	mu   sync.Mutex
	out  io.Writer
	what string
	next time.Time // nothing is shown before
	bar  *progressbar.ProgressBar
}

// progress starts the clock on a piece of work. The caller must call finish.
func (e *env) progress(what string) *progress {
	return &progress{out: e.stderr, what: what, next: time.Now().Add(quietPeriod)}
}

// set says that done of total steps are complete.
func (p *progress) set(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Now().Before(p.next) {
		return
	}
	if f, ok := p.out.(*os.File); !ok || !term.IsTerminal(int(f.Fd())) {
		fmt.Fprintf(p.out, "%s: %d/%d\n", p.what, done, total)
		p.next = time.Now().Add(logPeriod)
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(p.out),
			progressbar.OptionSetDescription(p.what),
			progressbar.OptionShowCount(),
			progressbar.OptionThrottle(100*time.Millisecond))
	}
	if p.bar.GetMax() != total {
		p.bar.ChangeMax(total)
	}
	_ = p.bar.Set(done) // the work matters more than its display
}

// finish clears the bar.
func (p *progress) finish() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
