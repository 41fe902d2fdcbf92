package ui

import (
	"fmt"
	"image"
	"image/draw"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
)

const frameCount = 6

var enter, left, right = bare(fyne.KeyReturn), bare(fyne.KeyLeft), bare(fyne.KeyRight)

// writeFrames makes a folder in which the test picture moves right, by a pixel a frame.
func writeFrames(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "clip")
	must(t, os.Mkdir(dir, 0o777))
	for i := range frameCount {
		img := blocks()
		draw.Draw(img, pictureBounds.Add(image.Pt(i, 0)), blocks(), image.Point{}, draw.Src)
		writePNG(t, filepath.Join(dir, fmt.Sprintf("%d.png", 8+i)), img)
	}
	return dir
}

// sequenceUser has the red block as object 1 of class 1, and the blue one as 2 of 2, on frame 0.
func sequenceUser(t *testing.T) *user {
	u := launch(t, t.TempDir(), writeFrames(t))
	u.pick("Treat as a sequence")
	u.boxRed()
	u.press(bare(fyne.Key2))
	u.boxBlue()
	return u
}

// wantFrames takes K for a key frame, c for one that is done, s for a stale one, and - for the rest.
func (u *user) wantFrames(want string, at int) {
	u.t.Helper()
	var got []byte
	for _, s := range u.work.Sequence().Overview().States {
		got = append(got, "-scK"[s])
	}
	equal(u.t, "frames", fmt.Sprint(string(got), " at ", u.project().At), fmt.Sprint(want, " at ", at))
}

// dragStrip drags at a height, from one frame to another.
func (u *user) dragStrip(y float32, from, to int) {
	s := u.timeline.Strip
	at := func(frame int) fyne.PointEvent { return fyne.PointEvent{Position: fyne.NewPos(s.Middle(frame), y)} }
	s.MouseDown(&desktop.MouseEvent{PointEvent: at(from), Button: desktop.MouseButtonPrimary})
	s.Dragged(&fyne.DragEvent{PointEvent: at(to)})
	s.DragEnd()
	u.settle()
}

func (u *user) goToFrame(frame int) { u.dragStrip(30, frame, frame) }

func TestMasksArePropagatedMendedAndUndone(t *testing.T) {
	u := sequenceUser(t)
	u.press(enter)
	u.goToFrame(4)
	u.wantFrames("Kccccc", 4)
	u.wantClasses(1, 2)

	u.press(bare(fyne.KeyDelete))
	u.wantFrames("KcccKc", 4)
	u.press(right)
	u.wantClasses(1, 0)
	contains(t, u.hint.Text.Value, "#2” has no mask in this frame")
	u.boxBlue()
	equal(t, "objects after the blue one is back", len(u.objects()), 2)
	u.wantClasses(1, 2)
	u.wantFrames("KcccKK", 5)
	u.press(ctrl(fyne.KeyK))
	u.wantFrames("KcccKc", 5)
	u.wantClasses(1, 0)

	u.press(bare(fyne.KeyHome), keyUndo, keyUndo, keyUndo)
	u.wantFrames("Kccccc", 4)
	u.wantClasses(1, 2)
	u.press(keyUndo)
	u.wantFrames("K-----", 4)
	u.wantClasses(0, 0)
	u.press(ctrl(fyne.KeyY))
	u.wantClasses(1, 2)
}

func TestARangeIsPropagatedInEitherDirection(t *testing.T) {
	u := launch(t, t.TempDir(), writeFrames(t))
	u.pick("Treat as a sequence")
	u.goToFrame(3)
	u.boxRed()
	u.dragStrip(5, 4, 1)
	equal(t, "range", u.work.Sequence().Range, live.Range{First: 1, Last: 4})
	u.pick("Propagate backwards")
	u.press(ctrl(fyne.KeyRight))
	u.wantFrames("-ccK--", 3)
	u.pick("Propagate forwards")
	u.press(bare(fyne.KeyEnd), bare(fyne.KeyK))
	u.wantFrames("-ccKc-", 4)
	u.press(bare(fyne.KeyQ))
	u.wantFrames("-ccKc-", u.work.Sequence().Overview().Worth)
	u.pick("Clear the range’s propagated masks")
	equal(t, "frames done", u.work.Sequence().Overview().Count[live.Done], 0)
}

func TestUndoBeforeTheFirstFrameOnlyStops(t *testing.T) {
	u := sequenceUser(t)
	u.work.Sequence().Propagate(u.work.Sequence().Range)
	u.work.Undo()
	u.settle()
	if u.work.Doc.NextRedo() != "" && u.work.Doc.NextRedo() != live.StepName {
		t.Errorf("it undid %s", u.work.Doc.NextRedo())
	}
	u.wantFrames("K-----", 0)
	u.wantClasses(1, 2)
}

func TestAFrameIsLeftOnlyOnceItIsCut(t *testing.T) {
	u := sequenceUser(t)
	u.work.Commit(document.SetBox(1, redBox.Inset(-4)))
	u.work.Sequence().GoToFrame(2)
	u.settle()
	u.wantFrames("K-----", 2)
	equal(t, "the key frame is finished", u.project().Showing(0).Finished(), true)

	u.work.Sequence().GoToFrame(5)
	u.boxRed() // begun before that frame came
	u.wantFrames("K-K---", 2)
}

func TestTheInspectorShowsAPropagatedFramesOwnSolve(t *testing.T) {
	u := sequenceUser(t)
	u.press(enter)
	u.goToFrame(2)
	u.press(bare(fyne.KeyI))
	equal(t, "the solve's mask", string(u.work.Result().Mask.Pix), string(u.mask().Pix))
	equal(t, "label of the heat map", u.scene().Labels.Get(u.scene().Style.HeatLabel).Name, "object 2 #2")
	stage := u.inspector.Index()
	u.press(right, bare(fyne.KeyD))
	equal(t, "stage and frame", [2]int{u.inspector.Index(), u.project().At}, [2]int{stage + 1, 3})
	room := fyne.NewSize(1260, 670)
	equal(t, "room needed", u.win.Content().MinSize().Max(room), room)

	u.work.Commit(document.MakeKey())
	escape := &fyne.KeyEvent{Name: fyne.KeyEscape}
	u.win.Canvas().OnTypedKey()(escape)
	equal(t, "redoing goes on after Escape has deselected", len(u.work.Selected) == 0 && u.work.Sequence().Propagator.Active(), true)
	u.press(bare(fyne.KeyEscape), bare(fyne.KeyD))
	u.wantFrames("KssKss", 4)
	equal(t, "a stale frame has stages", u.work.HasStages(), false)
	contains(t, u.hint.Text.Value, "out of date")
}

func TestASequenceIsSavedRecoveredAndExported(t *testing.T) {
	u := sequenceUser(t)
	u.press(ctrl(fyne.KeyS))
	u.answer("Save the project", "Save")
	u.dragStrip(5, 0, 4)
	u.press(enter)
	u.goToFrame(3)
	u.work.Commit(document.DeleteThroughout(1))
	u.settle()
	must(t, u.work.ShutDown())

	dir := u.dir
	u = launch(t, u.stateDir, "")
	u.answer("Recover", "Recover")
	equal(t, "title", u.win.Title(), "*clip.kerf - Kerf")
	u.wantFrames("Kcccc-", 3)
	u.wantClasses(0, 2)

	out := u.askDataSet().Target.Path()
	u.answer("Export every frame", "Export")
	written, _ := filepath.Glob(filepath.Join(out, "*.png"))
	equal(t, "masks written", len(written), 5)
	for _, path := range written {
		f, err := imagefile.Read(path)
		must(t, err)
		mask := f.Image.(*image.Paletted)
		equal(t, "ids in "+path, [2]uint8{mask.ColorIndexAt(inRed.X, inRed.Y), mask.ColorIndexAt(inBlue.X, inBlue.Y)}, [2]uint8{0, 2})
	}
	u.work.Files.Export(filepath.Join(dir, "one.png"), format.Default, format.Options{})
	u.settle()
	one, err := format.Load(filepath.Join(dir, "one.png"), format.ReadOptions{})
	must(t, err)
	equal(t, "id in one frame's export", one.Mask.GrayAt(inBlue.X, inBlue.Y).Y, 2)

	u.press(ctrl(fyne.KeyS))
	must(t, os.Remove(filepath.Join(dir, "clip", "13.png")))
	equal(t, "prompt", launch(t, t.TempDir(), filepath.Join(dir, "clip.kerf")).promptTitle(), "The picture has another size")
}

func TestAFolderOpensInTheFormThatItLastHad(t *testing.T) {
	u := launch(t, t.TempDir(), writeFrames(t))
	for _, want := range []bool{true, false} {
		u.pick("Treat as a sequence")
		u.pick("Open the sample picture")
		equal(t, "the timeline shows for a picture", u.timeline.Content.Visible(), false)
		u.visit(u.path("clip"))
		equal(t, "is a sequence", u.work.IsSequence(), want)
	}
}

func TestTheChannelsChosenHoldForEveryFrame(t *testing.T) {
	u := sequenceUser(t)
	u.press(bare(fyne.KeyV))
	isGrey := func() bool { return u.shown(inRed).R == u.shown(inRed).B }
	u.work.SetView(imagefile.View{Channels: []int{1}})
	u.settle()
	u.press(right)
	equal(t, "the next frame is grey", isGrey(), true)
	u.press(keyUndo, right)
	u.wantFrames("K-----", 1)
	equal(t, "it is grey after undo", isGrey(), false)
}

func TestADamagedFrameIsNamedAndSteppedOver(t *testing.T) {
	u := sequenceUser(t)
	must(t, os.WriteFile(u.path("clip/9.png"), []byte("\x89PNG"), 0o666))
	u.press(right)
	u.wantFrames("K-----", 0)
	u.press(right)
	u.wantFrames("K-----", 2)
	u.press(left, enter)
	contains(t, u.promptTitle(), "not propagated")
}

func TestKeyFramesWithoutMasksAreCutOnOpening(t *testing.T) {
	path := filepath.Join(filepath.Dir(writeFrames(t)), "clip"+project.Ext)
	must(t, os.WriteFile(path, []byte(`{"version": 2, "picture": {"path": "clip", "width": 240, "height": 160},
		"classes": [{"id": 1, "name": "a", "color": "#ff0000"}], "objects": [{"id": 1, "class": 1}],
		"sequence": {"frames": 6, "keys": [{"frame": 2, "objects": [{"id": 1, "class": 1, "box": [20, 28, 110, 124]}]}]}}`), 0o666))
	u := launch(t, t.TempDir(), path)
	u.press(enter, bare(fyne.KeyHome))
	u.wantFrames("ccKccc", 0)
	u.wantClasses(1, 0)
}

func TestAVideoOpensAsASequence(t *testing.T) {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		t.Skip("ffmpeg is not installed")
	}
	dir := writeFrames(t)
	must(t, exec.Command("ffmpeg", "-start_number", "8", "-i", filepath.Join(dir, "%d.png"), "-c:v", "ffv1", dir+".mkv").Run())
	u := newUser(t)
	u.visit(dir + ".mkv")
	u.boxRed()
	u.press(enter, bare(fyne.KeyEnd))
	u.wantFrames("Kccccc", 5)
	u.wantClasses(1, 0)
	contains(t, u.timeline.Caption.Value, "0:00.20")
}
