package session

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/work/folder"
)

// summarise runs then once each picture's work is known.
func (f *Folder) summarise(then func()) {
	if f.Summaries != nil {
		f.Summaries[f.Entry] = folder.Summarise(f.s.Doc.Current())
		then()
		return
	}
	all := f.List.Snapshot()
	var summaries []folder.Summary
	t := &task{doing: "Reading the pictures’ work", failure: "The pictures were not read", blocks: true}
	t.run = func(ctx context.Context) (err error) {
		summaries, err = all.Summaries(ctx, f.s.tasks.counter(t))
		return err
	}
	t.done = func() {
		f.Summaries = summaries
		f.summarise(then)
	}
	f.s.tasks.add(t)
}

// SetFilter lists only some pictures. They keep their places in the list while they are worked on.
func (f *Folder) SetFilter(by folder.Filter) { f.arrange(by, f.s.ByDoubt) }

// ToggleOrder orders the pictures too.
func (f *Folder) ToggleOrder() { f.arrange(f.Filter, !f.s.ByDoubt) }

func (f *Folder) arrange(by folder.Filter, byDoubt bool) {
	list := func() {
		if f.Filter, f.s.ByDoubt, f.Order = by, byDoubt, nil; byDoubt {
			f.Order = folder.ByDoubt(f.Summaries)
		}
		if by != (folder.Filter{}) {
			f.Order = by.Apply(f.List, f.Summaries, f.Order)
		}
	}
	if byDoubt || by.ReadsWork() {
		f.summarise(list)
	} else {
		list()
	}
}

const (
	thumbnailSide  = 96 // pixels, enough for a dense screen
	keptThumbnails = 300
	soonThumbnails = 24 // those that were asked for before these have scrolled away
)

// thumbnails reads one picture at a time, the one that was asked for last.
type thumbnails struct {
	made    map[int]*image.NRGBA // by entry; nil for one that cannot be read
	wanted  []int
	reading bool
}

// Thumbnail returns a small copy of a picture, or nil until that is made.
func (f *Folder) Thumbnail(entry int) *image.NRGBA {
	t := &f.thumbnails
	small, made := t.made[entry]
	if !made && !slices.Contains(t.wanted, entry) {
		t.wanted = append(t.wanted[max(len(t.wanted)-soonThumbnails, 0):], entry)
		f.readThumbnail()
	}
	return small
}

func (f *Folder) readThumbnail() {
	t := &f.thumbnails
	if t.reading || len(t.wanted) == 0 {
		return
	}
	entry, view := t.wanted[len(t.wanted)-1], f.s.Picture.view
	e := f.List.Entries[entry]
	t.reading = true
	go func() {
		var small *image.NRGBA
		if shown, err := e.LoadPicture(view); err == nil { // or opening it will say why
			small = thumbnailOf(shown.Pixels)
		}
		f.s.links.Post(func() {
			if t.made == nil || len(t.made) >= keptThumbnails {
				t.made = map[int]*image.NRGBA{}
			}
			t.made[entry], t.reading, t.wanted = small, false, slices.DeleteFunc(t.wanted, func(i int) bool { return i == entry })
			if f.s.Folder() == f {
				f.readThumbnail()
				f.s.links.OnThumbnail()
			}
		})
	}()
}

func thumbnailOf(photo *image.NRGBA) *image.NRGBA {
	size := photo.Rect.Size().Mul(thumbnailSide).Div(max(photo.Rect.Dx(), photo.Rect.Dy()))
	small := image.NewNRGBA(image.Rect(0, 0, max(size.X, 1), max(size.Y, 1)))
	rgb, n := model.Stretch(photo, photo.Rect, small.Rect.Dx(), small.Rect.Dy()), len(small.Pix)/4
	for i := range n {
		copy(small.Pix[4*i:], []uint8{uint8(255 * rgb[i]), uint8(255 * rgb[n+i]), uint8(255 * rgb[2*n+i]), 255})
	}
	return small
}

func (f *Folder) busy() bool { return f.thumbnails.reading }
