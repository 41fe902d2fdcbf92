// Package catalog names the models: the networks that answer together.
package catalog

import (
	"fmt"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/decoder"
	"github.com/kerf-cut/kerf/internal/model/sam"
	"github.com/kerf-cut/kerf/internal/model/store"
	"github.com/kerf-cut/kerf/internal/model/tracker"
)

// The names, which projects store.
const (
	BuiltIn  = ""
	DINOv2   = "dinov2"
	Thorough = "dinov2+sam2.1"
	SAM      = "sam2.1"
)

// A Model serves photos, sequences, or both.
type Model struct {
	// The first network finds the object, and the others are asked round that.
	Networks []model.Network
	Trackers []model.Tracker
}

// Describer returns the pretrained encoder of a model for photos, or nil if it has none.
func (m *Model) Describer() model.Describer {
	d, _ := m.Networks[0].(model.Describer)
	return d
}

// A member is one network or tracker of a model, with its published file.
type member struct {
	file    store.File
	network func(path string) (model.Network, error)
	tracker func(path string) (model.Tracker, error)
}

var models = map[string][]member{
	DINOv2:   {{file: store.Encoder, network: decoder.Open}},
	Thorough: {{file: store.Encoder, network: decoder.Open}, {file: store.SAM, network: sam.Open}},
	SAM:      {{file: store.SAM, tracker: sam.OpenTracker}},
}

// Embedded is the model that needs no file.
var Embedded = &Model{[]model.Network{decoder.Small, decoder.Outline(192)}, []model.Tracker{tracker.BuiltIn}}

// Sharpener is the network that moves the outline of any mask to the picture's.
var Sharpener model.Network = decoder.Outline(256)

// Files lists the published weights that a model needs.
func Files(name string) (files []store.File) {
	for _, m := range models[name] {
		files = append(files, m.file)
	}
	return files
}

// Open returns a model, from where store.File.Find looks for its files, and with that method's errors.
func Open(name, folder string) (*Model, error) {
	if name == BuiltIn {
		return Embedded, nil
	} else if models[name] == nil {
		return nil, fmt.Errorf("there is no model %q", name)
	}
	opened := new(Model)
	for _, m := range models[name] {
		path, err := m.file.Find(folder)
		if err == nil && m.network != nil {
			var n model.Network
			n, err = m.network(path)
			opened.Networks = append(opened.Networks, n)
		} else if err == nil {
			var t model.Tracker
			t, err = m.tracker(path)
			opened.Trackers = append(opened.Trackers, t)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(opened.Networks) == 1 {
		opened.Networks = append(opened.Networks, Sharpener)
	}
	if opened.Trackers != nil { // optical flow holds what has no look of its own, such as one cell among many
		opened.Trackers = append(opened.Trackers, tracker.BuiltIn)
	}
	return opened, nil
}
