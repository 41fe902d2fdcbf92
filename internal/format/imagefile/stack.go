package imagefile

import (
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"os"

	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/format/imagefile/tiff"
)

// maxHeld limits a file that is read whole, or from a pipe, in bytes.
const maxHeld = 2 << 30

// Stack is an open file whose pages are decoded one at a time. Only a TIFF has
// more than one, and its channels of one picture count as one page. It is safe for
// concurrent use. Errors name the file.
type Stack struct {
	path  string
	file  *os.File
	data  *io.SectionReader
	codec *codec
	tiff  *tiff.File
}

// OpenStack opens a picture of any format.
func OpenStack(path string) (*Stack, error) {
	s := &Stack{path: path}
	var err error
	if s.file, err = os.Open(path); err != nil {
		return nil, s.named(err)
	}
	data, err := contents(s.file)
	if err == nil {
		err = s.open(data)
	}
	if err != nil {
		s.Close()
		return nil, s.named(err)
	}
	return s, nil
}

func contents(in *os.File) (*io.SectionReader, error) {
	info, err := in.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder, not a picture")
	case info.Mode().IsRegular():
		return io.NewSectionReader(in, 0, info.Size()), nil
	}
	data, err := io.ReadAll(io.LimitReader(in, maxHeld))
	return inMemory(data), err
}

func (s *Stack) open(data *io.SectionReader) (err error) {
	s.data = data
	if s.codec, err = identify(data); err != nil || s.codec.header != nil {
		return err
	}
	return s.codec.guard(func() (err error) {
		s.tiff, err = tiff.Open(data)
		return err
	})
}

// Close releases the file.
func (s *Stack) Close() { _ = s.file.Close() } // it was only read

// Len returns the number of pages.
func (s *Stack) Len() int { return s.Layout().Len() }

// Read decodes one page, counted from 0.
func (s *Stack) Read(page int) (*File, error) {
	f, _, err := s.ReadView(View{Page: page + 1})
	return f, err
}

// ReadView decodes the view's page, and returns what is left of the view for File.Show.
func (s *Stack) ReadView(v View) (*File, View, error) {
	f, v, err := s.decode(v)
	return f, v, s.named(err)
}

// Show decodes the view's page. To keep a stack from flickering, give each page the
// Ranges that the first was shown with.
func (s *Stack) Show(v View) (*Shown, error) {
	f, v, err := s.decode(v)
	if err != nil {
		return nil, s.named(err)
	}
	shown, err := f.Show(v)
	if err != nil {
		return nil, s.named(err)
	}
	for i, w := range shown.Warnings {
		shown.Warnings[i] = s.named(errors.New(w)).Error()
	}
	shown.Pages, shown.Layout = s.Len(), s.Layout()
	return shown, nil
}

func (s *Stack) named(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if err == nil || s.path == "" {
		return err
	}
	return fmt.Errorf("%s: %w", s.path, err)
}

// header is what is known of a page before it is decoded.
type header struct {
	*File  // with no Image yet
	size   image.Point
	decode func() (image.Image, error)
	// ordinary says that it has 8 bits of grey or colour, which every reader shows alike.
	ordinary bool
	merged   bool // the pages that the view chose are its channels
}

func (s *Stack) header(v View) (h *header, err error) {
	v, warnings, err := s.paged(v)
	if err != nil {
		return nil, err
	}
	err = s.codec.guard(func() (err error) {
		if s.tiff != nil {
			h, err = s.tiffHeader(v)
		} else {
			h, err = s.codec.header(s.data)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if h.Page, h.Warnings = max(v.Page, 1), append(warnings, h.Warnings...); h.Orientation >= 5 {
		h.Scale = h.Scale.Transposed()
	}
	if h.Scale.Map != nil && !h.Orientation.upright() {
		h.Scale.Map = nil
		h.warn("it is turned upright, as its tags ask, and so loses its place on the map")
	}
	return h, CheckSize(h.size)
}

// decode also returns what is left of the view for File.Show to do.
func (s *Stack) decode(v View) (*File, View, error) {
	h, err := s.header(v)
	if err != nil {
		return nil, v, err
	}
	if err := s.codec.guard(func() (err error) { h.Image, err = h.decode(); return err }); err != nil {
		return nil, v, err
	}
	if h.merged {
		v.Channels = nil
	}
	return h.File, v, nil
}

// tiffHeader reads only the pages that the view shows. Where no channels are
// declared, a view may take the grey pages of a stack for them.
func (s *Stack) tiffHeader(v View) (*header, error) {
	file, picture := s.tiff, max(v.Page-1, 0)
	first, err := file.Page(picture, 0)
	if err != nil {
		return nil, err
	}
	have, page := file.SeriesOf(picture).Channels, func(channel int) (*tiff.Page, error) { return file.Page(picture, channel) }
	h := &header{
		File: &File{Orientation: Orientation(first.Orientation), Lossy: first.Lossy, Profile: first.Profile, Scale: first.Scale},
		size: first.Size, decode: first.Decode, ordinary: first.Ordinary() && s.Len() == 1 && have == 1,
	}
	if picture == 0 {
		h.Text = tiff.Fields(file.Description())
	}
	if have == 1 && first.Grey() && v.Page == 0 && v.Channels != nil {
		have, page = s.Len(), func(channel int) (*tiff.Page, error) { return file.Page(channel, 0) }
	} else if v.Page == 0 && !s.Layout().IsLine() {
		h.warn(fmt.Sprintf("only the first of %d pages is read, from %s", s.Len(), s.Layout()))
	} else if v.Page == 0 && s.Len() > 1 {
		h.warn(fmt.Sprintf("only the first of %d pages is read", s.Len()))
	}
	if file.Incomplete {
		h.warn(fmt.Sprintf("the list of pages breaks off after %d", s.Len()))
	}
	if h.merged = have > 1; !h.merged {
		return h, nil
	}
	channels := v.Channels
	if channels == nil {
		channels = []int{1, 2, 3}[:min(have, 3)]
		h.warnOfChannels(len(channels), have)
	}
	if err := raster.CheckChannels(channels, have); err != nil {
		return nil, refusal{err}
	}
	pages, err := channelPages(channels, page)
	h.decode = func() (image.Image, error) { return tiff.Merge(pages) }
	return h, err
}

// channelPages returns the page of each channel, which counts from 1.
func channelPages(channels []int, page func(channel int) (*tiff.Page, error)) ([]*tiff.Page, error) {
	var pages []*tiff.Page
	for _, channel := range append([]int{1}, channels...) {
		p, err := page(channel - 1)
		if err != nil {
			return nil, err
		} else if pages = append(pages, p); !p.Matches(pages[0]) {
			return nil, refusal{errors.New("the pages differ in size or type, so they are not the channels of one picture")}
		}
	}
	return pages[1:], nil
}

func (f *File) warn(message string) { f.Warnings = append(f.Warnings, message) }

func (f *File) warnOfChannels(shown, have int) {
	if shown < have {
		f.warn(fmt.Sprintf("only the first %d of %d channels are used", shown, have))
	}
}
