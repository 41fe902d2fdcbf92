package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// interruptEcho is how long further signals count as the first. Programs such as
// timeout send one both to their child and to its group, so it arrives twice.
const interruptEcho = 300 * time.Millisecond

// interruptible returns a context that an interrupt cancels. Another one, after
// echo has passed, ends the process at once.
func interruptible(echo time.Duration) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(echo, stop) })
	return ctx, stop
}
