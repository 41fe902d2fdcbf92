package segment

import (
	"context"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/catalog"
	"github.com/kerf-cut/kerf/internal/model/download"
	"github.com/kerf-cut/kerf/internal/model/store"
)

// ErrNoModel is wrapped by the error of [OpenModel] where the model's file is
// not on this computer.
var ErrNoModel = store.ErrMissing

// Model is pretrained networks, for [Options.Model]. It is safe for concurrent
// use, and nil stands for the small network that is built in.
type Model struct {
	name     string
	networks *[]model.Network
}

// OpenModel opens the model in a folder, and never uses the network. If folder
// is "", it looks in $KERF_MODEL_DIR, or else in the user's cache.
func OpenModel(folder string) (*Model, error) {
	networks, err := catalog.Open(catalog.DINOv2, folder)
	if err != nil {
		return nil, err
	}
	return &Model{catalog.DINOv2, &networks}, nil
}

// DownloadModel is like [OpenModel], but first fetches the model's 88 MB from
// Hugging Face if they are missing. Only then is progress, unless nil, called
// with the bytes so far. A download that was cut short resumes.
func DownloadModel(ctx context.Context, folder string, progress func(done, total int64)) (*Model, error) {
	for _, file := range catalog.Files(catalog.DINOv2) {
		if _, err := download.Fetch(ctx, file, folder, progress); err != nil {
			return nil, err
		}
	}
	return OpenModel(folder)
}

// Name is what a project calls the model, and is "" for nil.
func (m *Model) Name() string {
	if m == nil {
		return catalog.BuiltIn
	}
	return m.name
}

func (m *Model) all() []model.Network {
	if m == nil {
		networks, _ := catalog.Open(catalog.BuiltIn, "") // it has no file to miss
		return networks
	}
	return *m.networks
}
