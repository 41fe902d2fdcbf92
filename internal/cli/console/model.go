package console

import "github.com/kerf-cut/kerf/segment"

// ModelFlags are those of every command that can use the pretrained model.
type ModelFlags struct {
	Model    bool   `group:"Solver" help:"Add the evidence of the pretrained model, which knows everyday objects. The first use downloads its 88 MB."`
	ModelDir string `group:"Solver" placeholder:"DIR" help:"The folder that holds its model.safetensors (default: $KERF_MODEL_DIR, or else the user's cache). Implies --model."`
}

// Wanted reports whether the flags ask for the model.
func (f ModelFlags) Wanted() bool { return f.Model || f.ModelDir != "" }

// Open returns the model, downloaded if need be, or nil if it is not wanted.
func (f ModelFlags) Open(e *Env) (*segment.Model, error) {
	if !f.Wanted() {
		return nil, nil
	}
	const megabyte = 1_000_000
	bar := e.Progress("megabytes of the model downloaded")
	defer bar.Finish()
	return segment.DownloadModel(e.Ctx, f.ModelDir, func(done, total int64) { bar.Set(int(done/megabyte), int(total/megabyte)) })
}
