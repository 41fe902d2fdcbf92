package dataset

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/version"
	"github.com/kerf-cut/kerf/segment"
)

// journalFolder, in the output's hidden folder, has a file for the cuts of each picture. Its name
// is a hash of all that they depend on, so runs and shards can share the folder.
const journalFolder = "cuts"

// A journal is the output's folder of cuts, and then those of other shards.
type journal []string

func cutsName(picture []byte, p *annotation.Picture, o segment.Options, classifier []byte) string {
	sum := sha256.New()
	fmt.Fprintln(sum, version.String, describe(o), p.Size)
	for _, object := range p.Objects {
		fmt.Fprintln(sum, object.Box, object.Corners(), object.Crowd, object.Mask.Runs())
	}
	sum.Write(classifier)
	sum.Write(picture)
	return hex.EncodeToString(sum.Sum(nil)[:16]) + ".json"
}

// describe spells out every option that is set, so that one which is added later
// cannot be missed. Of a pointer it has the type, and String if there is one.
func describe(o segment.Options) (text string) {
	for field, value := range reflect.ValueOf(o).Fields() {
		if value.IsZero() || value.Kind() == reflect.Func || !field.IsExported() {
			continue
		}
		_, speaks := value.Interface().(fmt.Stringer)
		if kind := value.Kind(); !speaks && (kind == reflect.Pointer || kind == reflect.Interface) {
			text += fmt.Sprintf("%s=%T ", field.Name, value.Interface())
		} else {
			text += fmt.Sprintf("%s=%v ", field.Name, value.Interface())
		}
	}
	return text
}

// read returns nil in place of cuts that are missing or damaged.
func (j journal) read(name string, p *annotation.Picture) (cuts []cut, own bool) {
	for i, dir := range j {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil || json.Unmarshal(data, &cuts) != nil || len(p.Objects) > 0 && len(cuts) != len(waiting(p)) {
			continue
		}
		if !slices.ContainsFunc(cuts, func(c cut) bool { return !c.Mask.Bounds().In(p.Bounds()) }) {
			return cuts, i == 0
		}
	}
	return nil, false
}

func (j journal) write(name string, cuts []cut) error {
	_, err := files.Put(filepath.Join(j[0], name), jsonfile.Value(cuts))
	return err
}
