package ui

import (
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/dialog"
	"github.com/kerf-cut/kerf/ui/internal/session"
)

// The test picture has a red and a blue block on grey.
var (
	pictureBounds = image.Rect(0, 0, 240, 160)
	redBlock      = image.Rect(32, 40, 96, 112)
	blueBlock     = image.Rect(144, 48, 208, 120)
	redBox        = redBlock.Inset(-12)
	blueBox       = blueBlock.Inset(-12)

	inRed, inBlue, inGrey = image.Pt(64, 76), image.Pt(176, 84), image.Pt(120, 145)
)

func blocks() *image.NRGBA {
	img := image.NewNRGBA(pictureBounds)
	for _, part := range []struct {
		area  image.Rectangle
		color color.NRGBA
	}{{pictureBounds, control.RGBA(0x909090ff)}, {redBlock, control.RGBA(0xd02020ff)}, {blueBlock, control.RGBA(0x2030d0ff)}} {
		draw.Draw(img, part.area, image.NewUniform(part.color), image.Point{}, draw.Src)
	}
	return img
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func contains(t testing.TB, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Fatalf("%q lacks %q", got, want)
	}
}

func writePNG(t testing.TB, path string, img image.Image) string {
	t.Helper()
	f, err := os.Create(path)
	must(t, err)
	must(t, png.Encode(f, img))
	must(t, f.Close())
	return path
}

// A user works a window under Fyne's test driver. The test's goroutine stands
// in for the interface's, and runs what is posted to it in settle.
type user struct {
	*window
	t             testing.TB
	dir, stateDir string
	posted        chan func()
}

// launch starts a window with its state in stateDir, and opens path.
func launch(t testing.TB, stateDir, path string) *user {
	return launchWith(t, test.NewTempApp(t), stateDir, path)
}

func launchWith(t testing.TB, app fyne.App, stateDir, path string) *user {
	u := &user{t: t, stateDir: stateDir, dir: filepath.Dir(path), posted: make(chan func(), 1024)}
	app.Preferences().SetString("suggest", "never") // it would make every test of a folder wait for a training
	u.window = newWindow(app, stateDir, &board{}, func(f func()) { u.posted <- f })
	u.win.Resize(fyne.NewSize(1280, 800))
	t.Cleanup(func() {
		u.inspector.Pause()
		u.settle()
		_ = u.work.ShutDown() // the test may have done so already
	})
	u.work.Start(path, session.AsFits)
	u.settle()
	return u
}

// newUser opens the test picture.
func newUser(t testing.TB) *user {
	return launch(t, t.TempDir(), writePNG(t, filepath.Join(t.TempDir(), "blocks.png"), blocks()))
}

func (u *user) path(name string) string { return filepath.Join(u.dir, name) }

func (u *user) until(done func() bool) {
	u.t.Helper()
	for !done() {
		select {
		case f := <-u.posted:
			f()
		case <-time.After(time.Minute):
			u.t.Fatal("the window never came to rest")
		}
	}
}

func (u *user) settle() {
	u.t.Helper()
	u.until(func() bool { return u.work.Idle() && len(u.posted) == 0 })
}

// at returns a position just inside a pixel's top left corner.
func (u *user) at(p image.Point) fyne.PointEvent {
	nudge := float32(u.easel.View.Scale / 4)
	return fyne.PointEvent{Position: u.easel.View.Position(p).AddXY(nudge, nudge)}
}

func (u *user) down(button desktop.MouseButton, p image.Point) {
	u.easel.MouseDown(&desktop.MouseEvent{PointEvent: u.at(p), Button: button})
}

// move sends what Fyne sends for each button.
func (u *user) move(button desktop.MouseButton, p image.Point) {
	if button == 0 || button == desktop.MouseButtonSecondary {
		u.easel.MouseMoved(&desktop.MouseEvent{PointEvent: u.at(p), Button: button})
	} else {
		u.easel.Dragged(&fyne.DragEvent{PointEvent: u.at(p)})
	}
}

func (u *user) up() {
	u.easel.MouseUp(&desktop.MouseEvent{})
	u.easel.DragEnd()
	u.settle()
}

func (u *user) dragWith(button desktop.MouseButton, points ...image.Point) {
	u.down(button, points[0])
	for _, p := range points[1:] {
		u.move(button, p)
	}
	u.up()
}

func (u *user) drag(points ...image.Point) { u.dragWith(desktop.MouseButtonPrimary, points...) }

func (u *user) boxRed() { u.drag(redBox.Min, redBox.Max) }

func (u *user) boxBlue() { u.drag(blueBox.Min, blueBox.Max) }

func (u *user) scribble(p image.Point) { u.drag(p.Sub(image.Pt(12, 0)), p.Add(image.Pt(12, 0))) }

func (u *user) press(keys ...control.Key) {
	for _, k := range keys {
		if k.Modifier == 0 {
			u.win.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: k.Name})
		} else {
			u.win.Canvas().(fyne.Shortcutable).TypedShortcut(k.Shortcut())
		}
		u.settle()
	}
}

func (u *user) pick(item string) {
	u.t.Helper()
	for _, m := range u.win.MainMenu().Items {
		for _, i := range m.Items {
			if i.Label == item && !i.Disabled {
				i.Action()
				u.settle()
				return
			}
		}
	}
	u.t.Fatalf("no menu offers %q", item)
}

func (u *user) promptTitle() string {
	if u.dialogs.Current() == nil {
		return ""
	}
	return u.dialogs.Current().Title
}

// answer checks which prompt is open, and presses one of its buttons.
func (u *user) answer(title, button string) {
	u.t.Helper()
	contains(u.t, u.promptTitle(), title)
	for _, c := range u.dialogs.Current().Choices {
		if c.Name == button {
			u.dialogs.Current().Choose(c)
			u.settle()
			return
		}
	}
	u.t.Fatalf("%q has no button %q", title, button)
}

// enter replaces the text of the entry that has the keyboard, and presses Enter.
func (u *user) enter(text string) {
	e := u.win.Canvas().Focused().(*dialog.Entry)
	e.SetText(text)
	e.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.settle()
}

func (u *user) visit(path string) {
	u.onDropped([]fyne.URI{storage.NewFileURI(path)})
	u.settle()
}

func (u *user) project() *project.Project { return u.work.Doc.Current() }

func (u *user) objects() []*project.Object { return u.project().Objects }

// mask returns the label map of all objects.
func (u *user) mask() *image.Gray { return u.project().Item(nil).Mask }

// wantClasses checks the classes that are shown on the two blocks, 0 for none, with none around them.
func (u *user) wantClasses(red, blue int) {
	u.t.Helper()
	var got [3]int
	for i, p := range []image.Point{inRed, inBlue, inGrey} {
		p.Y += 8 // off the strokes
		for _, o := range u.objects() {
			if u.work.Solver.Mask(o).Contains(p) {
				got[i] = o.Class
			}
		}
	}
	equal(u.t, "classes of red, blue and grey", got, [3]int{red, blue, 0})
}

// shown returns the colour that the easel draws for a pixel.
func (u *user) shown(p image.Point) color.RGBA {
	size, at := u.easel.Size(), u.at(p).Position
	return u.easel.Draw(int(size.Width), int(size.Height)).(*image.RGBA).RGBAAt(int(at.X), int(at.Y))
}

// browseTo picks a file in the open file dialog.
func (u *user) browseTo(path string) {
	u.dialogs.Current().EndBrowsing(storage.NewFileURI(path), nil)
	u.settle()
}
