package console

import "github.com/kerf-cut/kerf/segment"

// ModelFlags are those of every command that can use a pretrained model.
type ModelFlags struct {
	Model    bool   `group:"Solver" help:"Use a pretrained model, which knows everyday objects. The first use downloads it: 88 MB for photos, and 156 MB for sequences."`
	ModelDir string `group:"Solver" placeholder:"DIR" help:"The folder that holds the models (default: $KERF_MODEL_DIR, or else the user's cache). Implies --model."`
}

// PhotoFlags are those of the commands on photos.
type PhotoFlags struct {
	ModelFlags `embed:""`
	Thorough   bool `group:"Solver" help:"Also ask SAM 2.1, which takes about a second for each picture, and 156 MB more to download. Implies --model."`
}

// Open returns the model, downloaded if need be, or nil if it is not wanted.
func (f PhotoFlags) Open(e *Env) (*segment.Model, error) {
	if f.Thorough {
		return ModelFlags{true, f.ModelDir}.OpenAs(e, segment.ThoroughModel)
	}
	return f.OpenAs(e, segment.PhotoModel)
}

// OpenAs is like [PhotoFlags.Open], for a model of any kind.
func (f ModelFlags) OpenAs(e *Env, kind segment.ModelKind) (*segment.Model, error) {
	if !f.Model && f.ModelDir == "" {
		return nil, nil
	}
	const megabyte = 1_000_000
	bar := e.Progress("megabytes of the model downloaded")
	defer bar.Finish()
	return segment.ModelSource{Folder: f.ModelDir, Download: true}.Open(e.Ctx, kind, func(done, total int64) { bar.Set(int(done/megabyte), int(total/megabyte)) })
}
