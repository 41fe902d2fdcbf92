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
	Thorough   bool    `json:"thorough"`
	ModelDir   []byte  `json:"model_dir"` // paths are bytes, since not all are UTF-8
}

func (s *server) options(given settings, kind segment.ModelKind) (o segment.Options, err error) {
	o.Smoothness, o.Stages = given.Smoothness, given.Stages
	if given.Thorough {
		kind = segment.ThoroughModel
	}
	if given.Model {
		o.Model, err = s.models.open(s.env, kind, string(given.ModelDir))
	}
	return o, err
}

// models keeps each folder's models open.
type models struct {
	opening sync.Mutex
	table[*segment.Model]
}

func (m *models) open(e *console.Env, kind segment.ModelKind, folder string) (*segment.Model, error) {
	key := string(kind) + " " + folder
	m.opening.Lock()
	defer m.opening.Unlock()
	if model := m.get(key); model != nil {
		return model, nil
	}
	model, err := console.ModelFlags{Model: true, ModelDir: folder}.OpenAs(e, kind)
	if err != nil {
		return nil, failure{err}
	}
	m.put(key, model)
	return model, nil
}
