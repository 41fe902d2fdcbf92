package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	quietPeriod = 500 * time.Millisecond // work that ends sooner shows no progress
	barPeriod   = 100 * time.Millisecond // between drawings of the bar
	logPeriod   = 2 * time.Second        // between lines of progress in a log
	barWidth    = 30
)

// progress shows how far long work has come: as a bar on a terminal, and as an
// occasional line elsewhere. It is safe for concurrent use.
//
// The usual libraries for this link net/http, which would slow the start of
// every command.
type progress struct {
	out      io.Writer
	what     string
	terminal bool

	mu    sync.Mutex
	next  time.Time // nothing is shown before
	drawn int       // columns of the terminal's line that are in use
}

// progress starts the clock on a piece of work. The caller must call finish.
func (e *env) progress(what string) *progress {
	f, ok := e.stderr.(*os.File)
	return &progress{out: e.stderr, what: what, terminal: ok && term.IsTerminal(int(f.Fd())), next: time.Now().Add(quietPeriod)}
}

// set says that done of total steps are complete. A total of 0 is unknown.
func (p *progress) set(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Now().Before(p.next) {
		return
	}
	line := fmt.Sprintf("%s: %d", p.what, done)
	if total > 0 {
		line += fmt.Sprintf("/%d", total)
	}
	if !p.terminal {
		fmt.Fprintln(p.out, line)
		p.next = time.Now().Add(logPeriod)
		return
	}
	if total > 0 {
		line = fmt.Sprintf("[%-*s] %s", barWidth, strings.Repeat("#", barWidth*min(done, total)/total), line)
	}
	fmt.Fprintf(p.out, "\r%-*s", p.drawn, line)
	p.drawn, p.next = len(line), time.Now().Add(barPeriod)
}

// finish clears the bar.
func (p *progress) finish() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.drawn > 0 {
		fmt.Fprintf(p.out, "\r%*s\r", p.drawn, "")
		p.drawn = 0
	}
}
