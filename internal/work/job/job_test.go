package job

import (
	"bytes"
	"errors"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/model/store"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

func TestParseBox(t *testing.T) {
	want := image.Rect(-1, 2, 30, 40)
	for _, text := range []string{"-1,2,30,40", " [-1, 2, 30, 40] ", "-1 2 30 40", "-1;2;30;40", "(-1.2,1.5,3e1,40.0)"} {
		if got, err := ParseBox(text); got != want || err != nil {
			t.Errorf("%q: got %v, error %v", text, got, err)
		}
	}
	for _, text := range []string{"", "1,2,3", "1,2,3,4,5", "1,2,3,x", "1,2,3,NaN", "1,2,3,Inf"} {
		if _, err := ParseBox(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
	for text, want := range map[string]error{"0.2,0.1,0.7,0.8": ErrFractions, "-0.01 0 1.02 1": ErrFractions, "0,0,1,1": nil, "0.2,0.1,2.5,9": nil} {
		if _, err := ParseBox(text); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", text, err, want)
		}
	}
	if got, _ := ParseBox("100,100,50,50"); !got.Empty() {
		t.Errorf("a width and a height were taken for the corner of %v", got)
	}
}

func TestProjectGivesTheLibrarysMask(t *testing.T) {
	dir, picture, box := t.TempDir(), assets.Sample(), image.Rect(250, 35, 810, 410)
	p := project.Project{
		Picture: filepath.Join(dir, "a.png"), Size: picture.Rect.Size(),
		Labels:   label.Set{{ID: 3, Name: "teapot"}},
		Settings: project.Settings{Smoothness: 2, Stages: 6},
	}
	marks := segment.Marks{Box: &box, Strokes: []segment.Stroke{{Label: 3, Radius: 5, Points: []image.Point{{500, 200}, {560, 260}}}}}
	path, moved := filepath.Join(dir, "a.kerf"), filepath.Join(dir, "b.png")
	err := os.WriteFile(moved, assets.SamplePNG(), 0o666)
	p.Hash, _ = project.HashFile(moved)
	want, errSolve := segment.Segment(t.Context(), picture, marks, p.Settings.Options())
	if err := errors.Join(err, errSolve, p.AddMarks(marks), p.Save(path)); err != nil {
		t.Fatal(err)
	}

	if _, err := (Job{Project: path}).Run(t.Context(), nil); !errors.Is(err, project.ErrPictureMissing) {
		t.Errorf("with the picture moved: %v", err)
	}
	got, err := Job{Project: path, Picture: moved}.Run(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(got.Mask.Pix, want.Mask.Pix) || len(got.Stages) != len(want.Stages) || got.Labels.Get(3).Name != "teapot" || got.Warnings != nil {
		t.Errorf("the masks differ, or the labels %v, or the warnings %q", got.Labels, got.Warnings)
	}

	if err := os.WriteFile(p.Picture, append(bytes.Clone(assets.SamplePNG()), 0), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := (Job{Project: path}).Run(t.Context(), nil); !errors.Is(err, project.ErrPictureChanged) {
		t.Errorf("with the picture changed: %v", err)
	}
	if got, err := (Job{Project: path, Picture: p.Picture}).Run(t.Context(), nil); err != nil || len(got.Warnings) != 1 {
		t.Errorf("a changed picture that is named should give one warning; error %v", err)
	}
}

func TestAProjectNeedsItsModelOnlyToBeCutAgain(t *testing.T) {
	t.Setenv(store.FolderVariable, t.TempDir())
	dir := t.TempDir()
	mask := rle.FromRect(image.Rect(300, 100, 400, 200))
	p := &project.Project{
		Picture: filepath.Join(dir, "a.png"), Size: assets.Sample().Rect.Max, Settings: project.Settings{Model: "dinov2"},
		Classes: annotation.Classes{{ID: 1}}, Objects: []*project.Object{{ID: 1, Class: 1, Box: mask.Bounds(), Claim: mask, Mask: mask}},
	}
	j := Job{Project: filepath.Join(dir, "a.kerf")}
	if err := errors.Join(os.WriteFile(p.Picture, assets.SamplePNG(), 0o666), p.Save(j.Project)); err != nil {
		t.Fatal(err)
	}
	if item, err := j.Run(t.Context(), nil); err != nil || annotation.Areas(item.Mask)[1] != mask.Area() {
		t.Errorf("the stored mask did not stand: %v", err)
	}
	j.Settings.Smoothness = 2
	if _, err := j.Run(t.Context(), nil); err == nil || !strings.Contains(err.Error(), "--model") {
		t.Errorf("got %v", err)
	}
}
