package session

import (
	"context"
	"errors"
	"fmt"

	"github.com/kerf-cut/kerf/internal/model/store"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// Keys of the stored preferences, and the values of the first. It is empty until
// the model has been offered.
const (
	prefModel       = "model"
	prefModelFolder = "model-folder"
	modelOn         = "on"
	modelOff        = "off"
)

// ModelSize is what a download takes, in words.
var ModelSize = fmt.Sprintf("%d MB", store.Encoder.Size/1_000_000)

// A ModelSwitch turns the learned model on and off. It finds or downloads the model
// while the work goes on, and uses the network only after the user has said so.
type ModelSwitch struct {
	// Share is how far the download has come, from 0 to 1.
	Share       float64
	Downloading bool

	links    Links
	model    *segment.Model // nil while it is off
	offering bool
	cancel   context.CancelFunc // nil unless it is being found or downloaded
	onTurned func()
}

func (m *ModelSwitch) IsOn() bool { return m.model != nil }

// Busy reports whether the model is being found or downloaded.
func (m *ModelSwitch) Busy() bool { return m.cancel != nil }

// Offering reports whether the one offer of the model is waiting for its answer.
func (m *ModelSwitch) Offering() bool { return m.offering }

// offer makes the offer, unless that was ever done.
func (m *ModelSwitch) offer() {
	if m.links.Memory.String(prefModel) == "" && !m.Busy() {
		m.links.Memory.SetString(prefModel, modelOff)
		m.offering = true
	}
}

// Decline takes the offer away, and stops a download, which the next would resume.
func (m *ModelSwitch) Decline() {
	if m.offering = false; m.Busy() {
		m.cancel()
	}
}

func (m *ModelSwitch) Toggle() {
	switch {
	case m.Busy():
		m.Decline()
	case m.IsOn():
		m.turn(nil)
	default:
		m.find(m.links.Memory.String(prefModelFolder))
	}
}

func (m *ModelSwitch) turn(model *segment.Model) {
	if m.model = model; model == nil {
		m.links.Memory.SetString(prefModel, modelOff)
	} else {
		m.links.Memory.SetString(prefModel, modelOn)
	}
	m.onTurned()
}

func (m *ModelSwitch) find(folder string) {
	m.start(folder, func(context.Context) (*segment.Model, error) { return segment.OpenModel(folder) })
}

// Download fetches the model, unless the user's cache has it, and turns it on.
func (m *ModelSwitch) Download() {
	shown := 0.0
	m.start("", func(ctx context.Context) (*segment.Model, error) {
		return segment.DownloadModel(ctx, "", func(done, total int64) {
			if share := float64(done) / float64(total); share < shown || share >= shown+0.01 {
				shown = share
				m.links.Post(func() {
					m.Share = share
					m.links.OnChanged()
				})
			}
		})
	})
	m.Downloading, m.Share = true, 0
}

func (m *ModelSwitch) start(folder string, get func(context.Context) (*segment.Model, error)) {
	ctx, cancel := context.WithCancel(context.Background())
	m.offering, m.cancel = false, cancel
	go func() {
		defer cancel()
		model, err := get(ctx)
		cancelled := ctx.Err() != nil
		m.links.Post(func() {
			downloaded := m.Downloading
			switch m.cancel, m.Downloading = nil, false; {
			case cancelled:
				m.links.Status.Say("Cancelled. Turn the model on again to go on from there.")
			case err == nil:
				m.links.Memory.SetString(prefModelFolder, folder)
				m.turn(model)
			case downloaded:
				m.ask("The model was not downloaded", words.Sentence(err), "Try again")
			default:
				m.askAfter(err, folder)
			}
			m.links.OnChanged()
		})
	}()
}

// askAfter offers the ways on, once the model was looked for in vain.
func (m *ModelSwitch) askAfter(err error, folder string) {
	download := "Download " + ModelSize
	if errors.Is(err, segment.ErrNoModel) && folder == "" {
		m.ask("Download the learned model?", "It knows everyday objects, and cuts them far better than their colours can. It is "+
			store.Encoder.Repository+", from Hugging Face, and is downloaded once. Your pictures stay on this computer.", download)
	} else {
		m.ask("The learned model cannot be used", words.Sentence(err), download)
	}
}

func (m *ModelSwitch) ask(title, message, download string) {
	choose := func() { m.links.Asker.ChooseFolder("Find the folder with "+store.Encoder.Name, "", m.find) }
	m.links.Asker.Ask(title, message, words.Choice{Name: "Use a folder…", Role: words.RoleAside, Run: choose},
		words.Choice{Name: "Cancel", Role: words.RoleCancel, Run: func() { m.links.Memory.SetString(prefModel, modelOff) }},
		words.Choice{Name: download, Role: words.RoleConfirm, Run: m.Download})
}

// restoreModel turns the model on if it was, before then opens any boxes to cut.
func (s *Session) restoreModel(then func()) {
	if s.links.Memory.String(prefModel) != modelOn {
		then()
		return
	}
	folder := s.links.Memory.String(prefModelFolder)
	var model *segment.Model
	s.tasks.add(&task{doing: "Opening the learned model", blocks: true,
		run: func(context.Context) (err error) {
			model, err = segment.OpenModel(folder)
			return err
		},
		ended: func() {
			s.Model.model = model
			then()
		},
		failed: func(err error) { s.Model.askAfter(err, folder) },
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
		s.links.Status.Say("The learned model is on. It cuts new and selected objects; other masks stand.")
		s.Commit(s.SettingsChange(s.Doc.Committed().Settings))
	} else {
		s.links.Status.Say("The learned model is off. The masks that it cut stand.")
		s.solve()
	}
}
