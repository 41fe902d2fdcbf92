//go:build linux

package main

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// asApp makes the test binary run as the app, which saves building it again.
const asApp = "KERF_TEST_AS_APP"

func TestMain(m *testing.M) {
	if os.Getenv(asApp) != "" {
		main()
		return
	}
	m.Run()
}

func TestWithoutADisplay(t *testing.T) {
	for wayland, want := range map[string]string{"": "there is no display", "wayland-0": "XWayland"} {
		cmd := exec.Command(os.Args[0])
		cmd.Env = []string{asApp + "=1", "WAYLAND_DISPLAY=" + wayland}
		out, err := cmd.CombinedOutput()
		if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != 1 || !strings.Contains(string(out), want) {
			t.Errorf("got %v and %q", err, out)
		}
	}
}

func TestRealWindowSurvivesAKill(t *testing.T) {
	d := newDesktop(t)
	picture := filepath.Join(d.home, "block.png")
	img := image.NewRGBA(image.Rect(0, 0, 300, 200))
	draw.Draw(img, img.Rect, image.NewUniform(color.Gray{140}), image.Point{}, draw.Src)
	draw.Draw(img, image.Rect(110, 70, 190, 130), image.NewUniform(color.RGBA{210, 30, 30, 255}), image.Point{}, draw.Src)
	f, err := os.Create(picture)
	if err != nil || png.Encode(f, img) != nil || f.Close() != nil {
		t.Fatal("cannot write the picture", err)
	}
	saved, autosaved := filepath.Join(d.home, "block.kerf"), filepath.Join(d.home, "kerf", "autosave", "*.kerf")

	// The fitted picture's middle is near 530, 380 in the window, and its pixels are 2.8 wide.
	app := d.start(os.Args[0], picture)
	d.awaitTitle("block.png - Kerf")
	d.drag("1", 350, 270, 710, 550)
	d.awaitProject(autosaved, 0)
	d.do("key", "b")
	d.drag("1", 490, 410, 570, 410)
	d.drag("3", 490, 380, 570, 380)
	d.awaitProject(autosaved, 2)
	d.do("key", "ctrl+z")
	d.awaitProject(autosaved, 1)
	d.do("key", "ctrl+s", "Return")
	d.awaitTitle("block.kerf - Kerf")
	d.awaitProject(saved, 1)

	d.drag("3", 150, 200, 250, 200)
	d.awaitProject(autosaved, 2)
	if err := app.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	_ = app.Wait() // reports the kill
	d.awaitProject(saved, 1)

	app = d.start(os.Args[0])
	d.awaitTitle("Kerf")
	d.await("the recovery", func() bool {
		d.do("key", "Return") // until the question is there to take it
		return d.title() == "*block.kerf - Kerf"
	})
	d.do("key", "ctrl+s")
	d.awaitTitle("block.kerf - Kerf")
	d.awaitProject(saved, 2)

	d.do("key", "ctrl+m", "Return")
	var mask *annotation.Item
	d.await("the mask", func() bool {
		mask, err = format.Load(filepath.Join(d.home, "block-mask.png"), format.ReadOptions{})
		return err == nil
	})
	if area := annotation.Areas(mask.Mask)[1]; area < 80*60*95/100 || area > 80*60*105/100 {
		t.Errorf("the object has %d pixels, want about %d", area, 80*60)
	}

	d.do("key", "ctrl+q")
	d.await("the window to close", func() bool { return d.title() == "" })
	if err := app.Wait(); err != nil {
		t.Errorf("quitting: %v", err)
	}
	if left, _ := filepath.Glob(autosaved); len(left) > 0 {
		t.Errorf("autosaves are left after a clean exit: %v", left)
	}
}

// A desktop is an X server of the test's own, with a window manager.
type desktop struct {
	t    *testing.T
	home string
	env  []string
}

func newDesktop(t *testing.T) *desktop {
	for _, program := range []string{"Xvfb", "openbox", "xdotool"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
	d := &desktop{t: t, home: t.TempDir()}
	d.env = []string{asApp + "=1", "HOME=" + d.home, "XDG_CONFIG_HOME=" + d.home, "LANG=en_US.UTF-8", "PATH=" + os.Getenv("PATH")}

	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24", "-dpi", "96", "-noreset")
	out, err := server.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	d.supervise(server)
	number, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatal("Xvfb did not start:", err)
	}
	d.env = append(d.env, "DISPLAY=:"+strings.TrimSpace(number))
	d.start("openbox")
	d.await("the window manager", func() bool { return d.ask("get_desktop") != "" })
	return d
}

func (d *desktop) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Env = d.env
	return cmd
}

func (d *desktop) start(program string, args ...string) *exec.Cmd {
	cmd := d.command(program, args...)
	cmd.Stderr = d.t.Output()
	d.supervise(cmd)
	return cmd
}

func (d *desktop) supervise(cmd *exec.Cmd) {
	cmd.WaitDelay = time.Second
	if err := cmd.Start(); err != nil {
		d.t.Fatal(err)
	}
	d.t.Cleanup(func() {
		// It may be gone already. Asking first lets Xvfb remove its lock file.
		_ = cmd.Process.Signal(os.Interrupt)
		overdue := time.AfterFunc(5*time.Second, func() { _ = cmd.Process.Kill() })
		_ = cmd.Wait()
		overdue.Stop()
	})
}

// ask returns xdotool's answer, which is empty if it has none.
func (d *desktop) ask(args ...string) string {
	out, _ := d.command("xdotool", args...).Output()
	return strings.TrimSpace(string(out))
}

func (d *desktop) do(args ...string) {
	d.t.Helper()
	if out, err := d.command("xdotool", args...).CombinedOutput(); err != nil {
		d.t.Fatalf("xdotool %v: %v: %s", args, err, out)
	}
}

func (d *desktop) drag(button string, x0, y0, x1, y1 int) {
	move := func(x, y int) string {
		return fmt.Sprintf("mousemove --window %s %d %d sleep 0.1", d.ask("getactivewindow"), x, y)
	}
	d.do(strings.Fields(strings.Join([]string{
		move(x0, y0), "mousedown", button, move((x0+x1)/2, (y0+y1)/2), move(x1, y1), "mouseup", button}, " "))...)
}

func (d *desktop) title() string { return d.ask("getactivewindow", "getwindowname") }

func (d *desktop) await(what string, done func() bool) {
	d.t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.t.Fatalf("gave up waiting for %s; the title is %q", what, d.title())
		}
	}
}

func (d *desktop) awaitTitle(title string) {
	d.t.Helper()
	d.await("the title "+title, func() bool { return d.title() == title })
}

// awaitProject waits for one project file with a box and so many strokes.
func (d *desktop) awaitProject(pattern string, strokes int) {
	d.t.Helper()
	d.await(fmt.Sprintf("a box and %d strokes in %s", strokes, pattern), func() bool {
		paths, _ := filepath.Glob(pattern)
		if len(paths) != 1 {
			return false
		}
		p, err := project.Load(paths[0])
		return err == nil && len(p.Objects) == 1 && len(p.Objects[0].Strokes) == strokes
	})
}
