package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/model/catalog"
	"github.com/kerf-cut/kerf/internal/model/download"
	"github.com/kerf-cut/kerf/internal/model/store"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// Keys of the stored preferences. The first is empty until the model has been offered.
const prefModel, prefModelFolder = "model", "model-folder"

// A Level is how much work goes into a cut.
type Level struct {
	Name, Cost string
	kind       segment.ModelKind
	stored     string // as a preference
}

// The levels.
var (
	Quick    = Level{"Quick", "at once, with no download", "", "off"}
	Learned  = Level{"Model", "a tenth of a second for each object; " + size(store.Encoder), segment.PhotoModel, "on"}
	Thorough = Level{"Thorough", "a second more for each picture; " + size(store.Encoder, store.SAM), segment.ThoroughModel, "thorough"}
)

// size says what a download takes.
func size(files ...store.File) string {
	var total int64
	for _, f := range files {
		total += f.Size
	}
	return fmt.Sprintf("%d MB", (total+500_000)/1_000_000)
}

// A ModelSwitch chooses the level. It finds or downloads the models while
// the work goes on, and uses the network only after the user has said so.
type ModelSwitch struct {
	// Share is how far the download has come, from 0 to 1. Downloading is its size, or "" if there is none.
	Share       float64
	Downloading string

	links    Links
	model    *segment.Model // nil while it is Quick
	last     Level          // that had a model
	offer    string
	cancel   context.CancelFunc // nil unless one is being found or downloaded
	onTurned func()
}

func (m *ModelSwitch) IsOn() bool { return m.model != nil }

func (m *ModelSwitch) Level() Level {
	if m.IsOn() {
		return m.last
	}
	return Quick
}

// Busy reports whether a model is being found or downloaded.
func (m *ModelSwitch) Busy() bool { return m.cancel != nil }

// Offer returns what accepting the one offer of the model would take, while that waits for its answer, or else "".
func (m *ModelSwitch) Offer() string { return m.offer }

// Accept takes the offer up.
func (m *ModelSwitch) Accept() { m.download(m.wish(Learned)) }

// makeOffer does so, unless that was ever done.
func (m *ModelSwitch) makeOffer() {
	if m.links.Memory.String(prefModel) != "" || m.Busy() {
		return
	}
	m.links.Memory.SetString(prefModel, Quick.stored)
	m.start(func(context.Context) func() {
		missing := store.Missing(catalog.Files(string(Learned.kind)), "")
		return func() {
			if m.offer = "It is on this computer already."; len(missing) > 0 {
				m.offer = "It is a download of " + size(missing...) + ", once."
			}
		}
	})
}

// Decline takes the offer away, and stops a download, which the next would resume.
func (m *ModelSwitch) Decline() {
	if m.offer = ""; m.Busy() {
		m.cancel()
	}
}

// Toggle goes between Quick and the level that last had a model.
func (m *ModelSwitch) Toggle() {
	if m.IsOn() {
		m.Choose(Quick)
	} else {
		m.Choose(cmp.Or(m.last, Learned))
	}
}

func (m *ModelSwitch) Choose(l Level) {
	if m.Busy() {
		m.Decline()
	} else if l == Quick && m.IsOn() {
		m.wish(l).then(nil)
	} else if m.Level() != l {
		m.find(m.wish(l), m.links.Memory.String(prefModelFolder))
	}
}

// A wish is for a model, and says what to do with it.
type wish struct {
	kind    segment.ModelKind
	purpose string
	then    func(*segment.Model)
	without []words.Choice // ways to go on with no download
}

func (m *ModelSwitch) wish(l Level) wish {
	w := wish{kind: l.kind, purpose: "It knows everyday objects, and cuts them far better than their colours can.", then: func(model *segment.Model) {
		if m.model = model; model != nil {
			m.last = l
		}
		m.links.Memory.SetString(prefModel, l.stored)
		m.onTurned()
	}}
	if l == Thorough {
		w.purpose = "Thorough also asks SAM 2.1, which keeps thin parts and gaps, and follows clicks better."
	}
	return w
}

func (m *ModelSwitch) find(w wish, folder string) {
	m.start(func(ctx context.Context) func() { return m.open(ctx, w, folder) })
}

// open returns what to do once it is known whether the model is in a folder.
func (m *ModelSwitch) open(ctx context.Context, w wish, folder string) func() {
	model, err := segment.ModelSource{Folder: folder}.Open(ctx, w.kind, nil)
	if err == nil {
		return func() {
			m.links.Memory.SetString(prefModelFolder, folder)
			w.then(model)
		}
	}
	missing := store.Missing(catalog.Files(string(w.kind)), "")
	return func() {
		if !errors.Is(err, segment.ErrNoModel) {
			m.ask(w, "The learned model cannot be used", words.Sentence(err), missing)
			return
		}
		var names []string
		for _, f := range missing {
			names = append(names, f.Repository)
		}
		m.ask(w, "Download the learned model?", w.purpose+" Kerf downloads "+strings.Join(names, " and ")+" from Hugging Face, once. Your pictures stay on this computer.", missing)
	}
}

// download fetches what the user's cache lacks.
func (m *ModelSwitch) download(w wish) {
	m.start(func(ctx context.Context) func() {
		shown := -1.0
		err := download.FetchAll(ctx, catalog.Files(string(w.kind)), "", func(done, total int64) {
			if share := float64(done) / float64(total); share < shown || share >= shown+0.01 {
				shown = share
				m.links.Post(func() {
					m.Share, m.Downloading = share, size(store.File{Size: total})
					m.links.OnChanged()
				})
			}
		})
		if err == nil {
			return m.open(ctx, w, "")
		}
		missing := store.Missing(catalog.Files(string(w.kind)), "")
		return func() { m.ask(w, "The model was not downloaded", words.Sentence(err), missing) }
	})
}

// start does work on another goroutine, and then what that returns, unless it was cancelled.
func (m *ModelSwitch) start(work func(context.Context) func()) {
	ctx, cancel := context.WithCancel(context.Background())
	m.offer, m.cancel = "", cancel
	go func() {
		defer cancel()
		then := work(ctx)
		cancelled := ctx.Err() != nil
		m.links.Post(func() {
			downloading := m.Downloading != ""
			if m.cancel, m.Downloading = nil, ""; !cancelled {
				then()
			} else if downloading {
				m.links.Status.Say("Cancelled. The next download goes on from there.")
			}
			m.links.OnChanged()
		})
	}()
}

// ask offers the ways on, given the files that the cache lacks.
func (m *ModelSwitch) ask(w wish, title, message string, missing []store.File) {
	choose := func() {
		m.links.Asker.ChooseFolder("Find the folder with the models", "", func(folder string) { m.find(w, folder) })
	}
	get := words.Choice{Name: "Download " + size(missing...), Role: words.RoleConfirm, Run: func() { m.download(w) }}
	if len(missing) == 0 {
		get.Name = "Use the downloaded one"
	}
	cancel := words.Choice{Name: "Cancel", Role: words.RoleCancel, Run: func() {
		if !m.IsOn() {
			m.links.Memory.SetString(prefModel, Quick.stored)
		}
	}}
	m.links.Asker.Ask(title, message, append(w.without, words.Choice{Name: "Use a folder…", Role: words.RoleAside, Run: choose}, cancel, get)...)
}

// restoreModel goes back to the level of last time, before then opens any boxes to cut.
func (s *Session) restoreModel(then func()) {
	m, levels := &s.Model, []Level{Learned, Thorough}
	i := slices.IndexFunc(levels, func(l Level) bool { return l.stored == s.links.Memory.String(prefModel) })
	if i < 0 {
		then()
		return
	}
	folder := s.links.Memory.String(prefModelFolder)
	var opened func()
	s.tasks.add(&task{doing: "Opening the learned model", blocks: true,
		run: func(ctx context.Context) error {
			opened = m.open(ctx, m.wish(levels[i]), folder)
			return nil
		},
		ended: func() {
			opened()
			then()
		},
	})
}

// onModelTurned cuts the selected objects again with the model. Other masks stand.
func (s *Session) onModelTurned() {
	if !s.HasPicture() {
		return
	}
	if q := s.Sequence(); q != nil {
		q.Propagator.SetModel(s.Model.model)
	}
	if s.openSolver(); s.Model.IsOn() {
		s.links.Status.Say(s.Model.last.Name + " is on. It cuts new and selected objects; other masks stand.")
		s.Commit(s.SettingsChange(s.Doc.Committed().Settings))
	} else {
		s.links.Status.Say("The learned model is off. The masks that it cut stand.")
		s.solve()
	}
}
