//go:build unix

package cli

import (
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"
)

func TestASecondInterruptEndsTheProcessUnlessItEchoesTheFirst(t *testing.T) {
	const childEcho = "KERF_TEST_INTERRUPT_ECHO"
	if echo, err := time.ParseDuration(os.Getenv(childEcho)); err == nil {
		ctx, _ := interruptible(echo)
		signals := 20
		if echo == 0 {
			signals = 2000 // the first that is not caught ends them
		}
		for range signals {
			if err := syscall.Kill(os.Getpid(), syscall.SIGTERM); err != nil {
				t.Fatal(err)
			}
			<-ctx.Done()
			time.Sleep(5 * time.Millisecond)
		}
		return
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for echo, want := range map[string]string{"1h": "exit status 0", "0s": "signal: terminated"} {
		child := exec.Command(self, "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), childEcho+"="+echo)
		out, err := child.CombinedOutput()
		if got := child.ProcessState.String(); got != want {
			t.Errorf("with an echo of %s: got %s, want %s (%v)\n%s", echo, got, want, err, out)
		}
	}
}
