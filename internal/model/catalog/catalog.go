// Package catalog names the models: the networks that answer together.
package catalog

import (
	"fmt"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/decoder"
	"github.com/kerf-cut/kerf/internal/model/store"
)

// The names, which projects store.
const (
	BuiltIn = ""
	DINOv2  = "dinov2"
)

// A member is one network of a model.
type member struct {
	file store.File
	open func(path string) (model.Network, error)
}

// The first network of each finds the object, and the others are asked round that.
var models = map[string][]member{
	DINOv2: {{store.Encoder, decoder.Open}},
}

// Files lists the published weights that a model needs.
func Files(name string) (files []store.File) {
	for _, m := range models[name] {
		files = append(files, m.file)
	}
	return files
}

// Open returns a model's networks, from where store.File.Find looks for their files, and with that method's errors.
func Open(name, folder string) (networks []model.Network, err error) {
	if name == BuiltIn {
		return []model.Network{decoder.Small}, nil
	} else if models[name] == nil {
		return nil, fmt.Errorf("there is no model %q", name)
	}
	for _, m := range models[name] {
		path, err := m.file.Find(folder)
		if err != nil {
			return nil, err
		}
		n, err := m.open(path)
		if err != nil {
			return nil, err
		}
		networks = append(networks, n)
	}
	return networks, nil
}
