package console

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestProgress(t *testing.T) {
	bar := "[###############               ] jobs: 2/4"
	for terminal, want := range map[bool]string{
		false: "jobs: 2/4\n",
		true:  "\r" + bar + "\r" + strings.Repeat(" ", len(bar)) + "\r",
	} {
		synctest.Test(t, func(t *testing.T) {
			var out strings.Builder
			p := (&Env{Stderr: &out}).Progress("jobs")
			p.terminal = terminal
			p.Set(1, 4)
			time.Sleep(QuietPeriod)
			p.Set(2, 4)
			p.Set(3, 4)
			if p.Finish(); out.String() != want {
				t.Errorf("got %q, want %q", &out, want)
			}
		})
	}
}
