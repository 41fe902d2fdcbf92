package graph

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// seconds is a time limit: a number of seconds, or a duration with its unit.
// Zero is no limit, and cannot be asked for.
type seconds time.Duration

func (s *seconds) UnmarshalText(text []byte) error {
	d, err := time.ParseDuration(string(text) + "s")
	if last := len(text) - 1; last >= 0 && text[last] > '9' {
		d, err = time.ParseDuration(string(text))
	}
	if err != nil || d <= 0 {
		return fmt.Errorf("%q is not a time above 0, such as 500ms, 10s or 2m", text)
	}
	*s = seconds(d)
	return nil
}

// timeLimit returns a context that ends after the limit, if there is one.
func timeLimit(ctx context.Context, limit seconds) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(limit))
}

// The values of "stopped" in a report.
const (
	byTimeLimit = "time-limit"
	byInterrupt = "interrupt"
)

// stopReason says what ended work early, or "" if err is no such end.
func stopReason(err error) string {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return byTimeLimit
	case errors.Is(err, context.Canceled):
		return byInterrupt
	}
	return ""
}
