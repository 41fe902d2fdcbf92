package ui

import (
	"errors"
	"fmt"
	"image"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/model/store"
	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/session"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// mirror stands in for Hugging Face, with empty caches. It counts the requests.
func mirror(t *testing.T, answer http.HandlerFunc) *atomic.Int32 {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		answer(w, r)
	}))
	t.Cleanup(server.Close)
	home := t.TempDir()
	for name, value := range map[string]string{
		"HOME": home, "XDG_CACHE_HOME": home, "LocalAppData": home, "HF_HUB_CACHE": home,
		"HF_ENDPOINT": server.URL, "HF_HUB_OFFLINE": "0", store.FolderVariable: "",
	} {
		t.Setenv(name, value)
	}
	return &requests
}

func TestTheModelIsOfferedOnceAndNeverFetchedUnasked(t *testing.T) {
	requests := mirror(t, http.NotFound)
	u := newUser(t)
	equal(t, "offer before any object", u.sidebar.Notice.Visible(), false)
	u.down(desktop.MouseButtonPrimary, redBox.Min)
	u.move(desktop.MouseButtonPrimary, redBox.Max)
	u.settle() // so that the release needs no solve of its own
	u.up()
	contains(t, u.sidebar.Notice.Lines[1].Value, "88 MB")
	u.do(u.commands.model.decline)
	u.boxBlue()
	equal(t, "offer after it was declined", u.sidebar.Notice.Visible(), false)

	u.press(bare(fyne.KeyL))
	u.answer("Download the learned model?", "Use a folder…")
	u.browseTo(t.TempDir())
	equal(t, "requests", requests.Load(), 0)
	u.answer("The learned model cannot be used", "Download 88 MB")
	u.answer("The model was not downloaded", "Cancel")
	equal(t, "asked the mirror, and on", [2]bool{requests.Load() > 0, u.work.Model.IsOn()}, [2]bool{true, false})
}

func TestWorkGoesOnDuringADownloadWhichCanBeCancelled(t *testing.T) {
	mirror(t, func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Length", fmt.Sprint(store.Encoder.Size))
		_, _ = w.Write(make([]byte, store.Encoder.Size/20)) // the client may be gone
		<-r.Context().Done()
	})
	u := newUser(t)
	u.do(u.commands.model.accept)
	u.until(func() bool { return u.work.Model.Share > 0.03 })
	contains(t, u.sidebar.Notice.Lines[1].Value, "% of 88 MB")
	u.work.Commit(document.NewObject(1, 1).Then(document.SetBox(1, redBox)))
	u.until(func() bool { return u.project().Finished() })
	u.do(u.commands.model.cancel)
	u.settle()
	equal(t, "a prompt or the card", u.dialogs.IsOpen() || u.sidebar.Notice.Visible(), false)
	u.wantClasses(1, 0)
}

func TestADownloadedModelCutsAndIsRecordedAndRemembered(t *testing.T) {
	weights, err := store.Encoder.Find("")
	if err != nil {
		t.Skip(err)
	}
	mirror(t, func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, weights) })
	u := newUser(t)
	u.boxRed()
	u.do(u.commands.model.accept)
	u.settle()
	equal(t, "learned, and recorded", u.objects()[0].Settings.Model, "dinov2")
	u.wantClasses(1, 0)
	u.press(ctrl(fyne.KeyS))
	u.answer("Save the project", "Save")

	prefs := u.app.Preferences()
	again := launchWith(t, u.app, t.TempDir(), u.path("blocks.png"))
	equal(t, "on at the next start", again.work.Model.IsOn(), true)
	again.press(bare(fyne.KeyL))
	equal(t, "preference", prefs.String("model"), "off")
}

func TestOnlyWhatIsMissingIsOfferedAndOnlyWhenAJobNeedsIt(t *testing.T) {
	weights, err := store.Encoder.Find("")
	if err != nil {
		t.Skip(err)
	}
	requests := mirror(t, http.NotFound)
	cached, _ := store.Encoder.CachePath()
	must(t, errors.Join(os.MkdirAll(filepath.Dir(cached), 0o777), os.Symlink(weights, cached)))
	u := sequenceUser(t)
	contains(t, u.sidebar.Notice.Lines[1].Value, "on this computer already")
	u.do(u.commands.model.accept)
	u.settle()
	u.do(u.commands.model.thorough)
	u.settle()
	u.answer("Download the learned model?", "Cancel")
	equal(t, "the level stays", u.work.Model.Level(), session.Learned)

	q := u.work.Sequence()
	q.Propagate(q.Range)
	u.settle()
	u.answer("Download the learned model?", "Go on without it")
	equal(t, "frames left blank", q.Overview().Count[live.Blank], 0)
	equal(t, "requests", requests.Load(), 0)
	u.do(u.commands.model.thorough)
	u.settle()
	u.answer("Download the learned model?", "Download 156 MB")
	u.answer("The model was not downloaded", "Cancel")
}

func TestPeerThoroughCutsAndLooksAtTheNextPictureAhead(t *testing.T) {
	testenv.NeedPeers(t)
	_, err := segment.ModelSource{Download: true}.Open(t.Context(), segment.ThoroughModel, nil)
	must(t, err)
	dir := t.TempDir()
	writePNG(t, filepath.Join(dir, "a.png"), blocks())
	writePNG(t, filepath.Join(dir, "b.png"), blocks())
	u := launch(t, t.TempDir(), dir)
	u.do(u.commands.model.thorough)
	u.settle()
	for range 2 {
		u.boxRed()
		u.wantClasses(1, 0)
		equal(t, "the model recorded", u.objects()[0].Settings.Model, "dinov2+sam2.1")
		equal(t, "SAM among the evidence", slices.ContainsFunc(u.work.Result().Evidence, func(e segment.Evidence) bool { return e.Name == "SAM 2.1" }), true)
		if u.work.Folder().Neighbour(1) >= 0 {
			u.do(u.commands.next)
			u.settle()
		}
	}
}

func TestTheInspectorShowsEachSourceOfEvidence(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	sources := u.work.Result().Evidence
	equal(t, "any source", len(sources) > 0, true)
	for i, source := range sources {
		u.press(bare(fyne.KeyJ))
		u.move(0, inRed)
		contains(t, u.probe.ScaleTitle.Value, source.Name)
		equal(t, "its belief", u.probe.Rows[i].Value.Value, fmt.Sprintf("%.3f", overlay.Belief(source.At(inRed.X, inRed.Y), 1)))
	}
}

func TestASolvesWarningIsShown(t *testing.T) {
	u := newUser(t)
	u.drag(image.Pt(104, 10), image.Pt(136, 150)) // nothing but grey
	equal(t, "hint", u.hint.Text.Value, words.AsSentence(u.work.Result().Warnings[0]))
}
