package segment

import (
	"context"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/catalog"
	"github.com/kerf-cut/kerf/internal/model/download"
	"github.com/kerf-cut/kerf/internal/model/store"
)

// ErrNoModel is wrapped by the error for a model whose file is not on this computer.
var ErrNoModel = store.ErrMissing

// A ModelKind says which pretrained networks a [Model] has.
type ModelKind string

// The kinds, under the names that projects store.
const (
	// PhotoModel is our decoder on DINOv2, of 88 MB.
	PhotoModel ModelKind = catalog.DINOv2
	// ThoroughModel adds SAM 2.1, of 156 MB, which looks at the whole picture for about a second.
	ThoroughModel ModelKind = catalog.Thorough
	// SequenceModel is SAM 2.1 with its memory.
	SequenceModel ModelKind = catalog.SAM
)

// Model is pretrained networks, for [Options.Model]. It is safe for concurrent use, and nil stands for those
// that are built in. Where a model of one kind is given the job of another, it gets that one from its source.
type Model struct {
	kind   ModelKind
	source *ModelSource
	opened *catalog.Model
}

// A ModelSource says where models come from.
type ModelSource struct {
	// Folder holds their files. If it is "", they are in $KERF_MODEL_DIR, or else in the user's cache.
	Folder string
	// Download allows what the cache lacks to be fetched from Hugging Face. A download that was cut short resumes.
	Download bool
}

// Open returns a model. Progress, unless nil, is called with the bytes so far, and only if there is a download.
func (s ModelSource) Open(ctx context.Context, kind ModelKind, progress func(done, total int64)) (*Model, error) {
	if s.Download {
		if err := download.FetchAll(ctx, catalog.Files(string(kind)), s.Folder, progress); err != nil {
			return nil, err
		}
	}
	opened, err := catalog.Open(string(kind), s.Folder)
	if err != nil || kind == catalog.BuiltIn {
		return nil, err
	}
	return &Model{kind, &s, opened}, nil
}

// OpenModel opens the [PhotoModel] in a folder, as of a [ModelSource], and never uses the network.
func OpenModel(folder string) (*Model, error) {
	return ModelSource{Folder: folder}.Open(context.Background(), PhotoModel, nil)
}

// DownloadModel is like [OpenModel], but downloads what is missing.
func DownloadModel(ctx context.Context, folder string, progress func(done, total int64)) (*Model, error) {
	return ModelSource{folder, true}.Open(ctx, PhotoModel, progress)
}

// Name is the model's kind, and is "" for nil.
func (m *Model) Name() string {
	if m == nil {
		return catalog.BuiltIn
	}
	return string(m.kind)
}

// String is its Name.
func (m *Model) String() string { return m.Name() }

// As returns the model of some kind from the same source. M must not be nil.
func (m *Model) As(ctx context.Context, kind ModelKind) (*Model, error) {
	if kind == m.kind {
		return m, nil
	}
	return m.source.Open(ctx, kind, nil)
}

// Prepare has a model look at the whole picture, if it does that once for all objects, so that the first cut need not wait.
func (p *Picture) Prepare(ctx context.Context, m *Model) error {
	serving, err := m.serving(ctx, PhotoModel)
	for i := 1; err == nil && i < len(serving.Networks); i++ {
		n := serving.Networks[i]
		_, err = p.encode(ctx, n, n.Window(p.img.Rect, p.img.Rect))
	}
	return err
}

// Describer returns the model's encoder, or nil for nil. It serves Kerf's own packages, and may change in any release.
func (m *Model) Describer(ctx context.Context) (model.Describer, error) {
	serving, err := m.serving(ctx, PhotoModel)
	if err != nil {
		return nil, err
	}
	return serving.Describer(), nil
}

// serving returns the model for a job: this one, unless that takes another kind.
func (m *Model) serving(ctx context.Context, job ModelKind) (_ *catalog.Model, err error) {
	if m == nil {
		return catalog.Embedded, nil
	} else if (m.kind == SequenceModel) != (job == SequenceModel) {
		if m, err = m.As(ctx, job); err != nil {
			return nil, err
		}
	}
	return m.opened, nil
}
