package cli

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
			p := (&env{stderr: &out}).progress("jobs")
			p.terminal = terminal
			p.set(1, 4)
			time.Sleep(quietPeriod)
			p.set(2, 4)
			p.set(3, 4)
			if p.finish(); out.String() != want {
				t.Errorf("got %q, want %q", &out, want)
			}
		})
	}
}
