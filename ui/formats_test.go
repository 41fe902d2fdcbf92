package ui

import (
	"image"
	"io/fs"
	"path/filepath"
	"testing"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/ui/internal/session"
)

func TestEveryKindOfPictureCanBeMarkedOrIsRefused(t *testing.T) {
	u := newUser(t)
	must(t, filepath.WalkDir(testenv.Data(t, "formats"), func(path string, file fs.DirEntry, err error) error {
		if err != nil || file.IsDir() {
			return err
		}
		u.work.Open.OpenAs(path, session.AsFits)
		u.settle()
		want, err := imagefile.Load(path)
		if err != nil {
			u.answer("Cannot open "+file.Name(), "Close")
			return nil
		}
		u.drag(image.Point{}, want.Rect.Max)
		if a := u.work.Answer(); a != nil {
			must(t, a.Err)
		}
		equal(t, "bounds of the mask on "+path, u.mask().Rect, want.Rect)
		return nil
	}))
}
