package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// QuietPeriod is how long work may take without showing progress. Tests that expect
// silence lengthen it, so that they hold on a slow or emulated machine.
var QuietPeriod = 500 * time.Millisecond

const (
	barPeriod = 100 * time.Millisecond // between drawings of the bar
	logPeriod = 2 * time.Second        // between lines of progress in a log
	barWidth  = 30
)

// Progress shows how far long work has come: as a bar on a terminal, and as an
// occasional line elsewhere. It is safe for concurrent use.
//
// The usual libraries for this would slow the start of every command.
type Progress struct {
	out      io.Writer
	what     string
	terminal bool

	mu    sync.Mutex
	next  time.Time // nothing is shown before
	drawn int       // columns of the terminal's line that are in use
}

// Progress starts the clock on a piece of work. The caller must call Finish.
func (e *Env) Progress(what string) *Progress {
	f, ok := e.Stderr.(*os.File)
	return &Progress{out: e.Stderr, what: what, terminal: ok && term.IsTerminal(int(f.Fd())), next: time.Now().Add(QuietPeriod)}
}

// Describe replaces the name of the work, for work that has more to tell than a count.
func (p *Progress) Describe(what string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.what = what
}

// Set says that done of total steps are complete. A total of 0 is unknown.
func (p *Progress) Set(done, total int) {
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

// Finish clears the bar.
func (p *Progress) Finish() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.drawn > 0 {
		fmt.Fprintf(p.out, "\r%*s\r", p.drawn, "")
		p.drawn = 0
	}
}
