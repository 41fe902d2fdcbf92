package serve

import (
	"sync"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/segment"
)

// settings are the arguments of every call that anneals a picture.
type settings struct {
	Smoothness float64 `json:"smoothness"`
	Stages     int     `json:"stages"`
	Model      bool    `json:"model"`
	ModelDir   []byte  `json:"model_dir"` // paths are bytes, since not all are UTF-8
}

func (s *server) options(given settings) (o segment.Options, err error) {
	o.Smoothness, o.Stages = given.Smoothness, given.Stages
	if given.Model {
		o.Model, err = s.models.open(s.env, string(given.ModelDir))
	}
	return o, err
}

// models keeps each folder's model open.
type models struct {
	opening sync.Mutex
	table[*segment.Model]
}

func (m *models) open(e *console.Env, folder string) (*segment.Model, error) {
	m.opening.Lock()
	defer m.opening.Unlock()
	if model := m.get(folder); model != nil {
		return model, nil
	}
	model, err := console.ModelFlags{Model: true, ModelDir: folder}.Open(e)
	if err != nil {
		return nil, failure{err}
	}
	m.put(folder, model)
	return model, nil
}
