package cli

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/segment"
)

func TestMain(m *testing.M) {
	console.QuietPeriod = time.Hour
	testscript.Main(m, map[string]func(){program: func() { os.Exit(Main()) }})
}

// TestScripts runs the scripts in testdata. Each starts with the files that
// writeScene makes, and can say "exits CODE ARGS..." to run kerf-cli and
// require an exit code.
func TestScripts(t *testing.T) {
	emulate(t)
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(e *testscript.Env) error { return writeScene(e.WorkDir) },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				code := 0
				if exit := interface{ ExitCode() int }(nil); errors.As(ts.Exec(program, args[1:]...), &exit) {
					code = exit.ExitCode()
				}
				if strconv.Itoa(code) != args[0] {
					ts.Fatalf("exit code %d, want %s", code, args[0])
				}
			},
		},
	})
}

// emulate has the scripts start kerf-cli through the program that KERF_EMULATOR
// names, if any: the kernel cannot start a binary for another processor.
func emulate(t *testing.T) {
	emulator := os.Getenv("KERF_EMULATOR")
	if emulator == "" {
		return
	}
	binary, err := exec.LookPath(program)
	if err != nil {
		t.Fatal(err)
	}
	dir, script := t.TempDir(), "#!/bin/sh\nexec "+emulator+" '"+binary+"' \"$@\"\n"
	if err := os.WriteFile(filepath.Join(dir, program), []byte(script), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// writeScene saves a red disc on blue as photo.png, with truth.png, scribbles.png,
// a mask rough.png that is two pixels off, small.png, and the project photo.kerf.
func writeScene(dir string) error {
	for i, name := range []string{"dishes/a.png", "dishes/more/b.png"} {
		var file bytes.Buffer
		_ = png.Encode(&file, testenv.NewDish(uint64(i), image.Pt(100, 70), 32, 8, 0).Image) // a buffer takes all
		if _, err := files.Put(filepath.Join(dir, name), file.Bytes()); err != nil {
			return err
		}
	}
	r := image.Rect(0, 0, 96, 64)
	photo, truth, rough, scribbles := image.NewNRGBA(r), image.NewGray(r), image.NewGray(r), image.NewGray(r)
	for i := range truth.Pix {
		x, y, grain := i%96, i/96, uint8(i*i%17)
		photo.SetNRGBA(x, y, color.NRGBA{30, 60 + grain, 200, 255})
		if math.Hypot(float64(x-48), float64(y-32)) < 18 {
			photo.SetNRGBA(x, y, color.NRGBA{220, 40 + grain, 30, 255})
			truth.Pix[i], rough.Pix[i+2] = 1, 1
		}
		if x == 5 || y == 32 && x > 40 && x < 56 {
			scribbles.Pix[i] = 1 + truth.Pix[i]
		}
	}
	for name, img := range map[string]image.Image{
		"photo.png": photo, "truth.png": truth, "rough.png": rough, "scribbles.png": scribbles,
		"small.png": truth.SubImage(image.Rect(0, 0, 40, 30)),
	} {
		var file bytes.Buffer
		if err := errors.Join(png.Encode(&file, img), os.WriteFile(filepath.Join(dir, name), file.Bytes(), 0o666)); err != nil {
			return err
		}
	}
	box := image.Rect(20, 5, 76, 59)
	p := project.Project{Picture: filepath.Join(dir, "photo.png"), Size: r.Size()}
	return errors.Join(p.AddMarks(segment.Marks{Box: &box}), p.Save(filepath.Join(dir, "photo.kerf")))
}
