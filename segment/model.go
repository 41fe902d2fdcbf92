package segment

import (
	"context"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/download"
	"github.com/kerf-cut/kerf/internal/model/encoder"
	"github.com/kerf-cut/kerf/internal/model/store"
)

// ErrNoModel is wrapped by the error of [OpenModel] where the model's file is
// not on this computer.
var ErrNoModel = store.ErrMissing

// Model is the pretrained encoder, DINOv2-S, for [Options.Model]. It is safe for
// concurrent use.
type Model struct{ encoder *encoder.Encoder }

// OpenModel opens the model in a folder, and never uses the network. If folder
// is "", it looks in $KERF_MODEL_DIR, or else in the user's cache.
func OpenModel(folder string) (*Model, error) {
	e, err := model.Encoder(folder)
	if err != nil {
		return nil, err
	}
	return &Model{e}, nil
}

// DownloadModel is like [OpenModel], but first fetches the model's 88 MB from
// Hugging Face if they are missing. Only then is progress, unless nil, called
// with the bytes so far. A download that was cut short resumes.
func DownloadModel(ctx context.Context, folder string, progress func(done, total int64)) (*Model, error) {
	if _, err := download.Fetch(ctx, store.Encoder, folder, progress); err != nil {
		return nil, err
	}
	return OpenModel(folder)
}
