package tiff

import (
	"image"
	"io"
	"sort"

	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

// RawData is the error for a camera's raw file, whose first page is a thumbnail.
const RawData = raster.Unsupported("a camera's raw data")

// File is a stack of pictures. A picture is one page or, where a microscope's
// software says so, one page for each channel.
type File struct {
	Series []Series
	// Incomplete says that the list of pages breaks off.
	Incomplete bool

	*layout
	pages []int64 // the offsets of their directories
	// packed is the number of pages where only the first has a directory and the
	// others follow its samples, as ImageJ saves a stack of over 4 GB.
	packed int
}

// Open lists the pages, less thumbnails, overviews and transparency masks.
func Open(data *io.SectionReader) (*File, error) {
	const reducedOrMask = 1 | 4
	l, offset, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	first, err := l.directory(offset)
	if err != nil {
		return nil, err
	}
	if first.first(tagDNGVersion, 0) != 0 || first.first(tagSubfileType, 0) == 1 && first.first(tagSubIFDs, 0) != 0 {
		return nil, RawData
	}
	f := &File{layout: l}
	seen, room := map[int64]bool{}, data.Size() // directories that overlap could take for ever
	for at := offset; at != 0 && !seen[at] && room > 0; {
		d, err := l.directory(at)
		if f.Incomplete = err != nil; f.Incomplete {
			break
		}
		if d.first(tagSubfileType, 0)&reducedOrMask == 0 && d.first(tagWidth, 0) > 0 {
			f.pages = append(f.pages, at)
		}
		seen[at], room, at = true, room-int64(len(d.entries)+l.entrySize()), d.next
	}
	if len(f.pages) == 0 {
		f.pages = []int64{offset}
	}
	f.findSeries()
	return f, nil
}

// Description returns that of the first page.
func (f *File) Description() string {
	_, text := f.description(0)
	return text
}

// SeriesOf returns the series of a picture, which counts from 0.
func (f *File) SeriesOf(picture int) Series {
	return f.Series[sort.Search(len(f.Series), func(i int) bool { return f.Series[i].First > picture })-1]
}

// Page returns the page with one channel of a picture. Both count from 0.
func (f *File) Page(picture, channel int) (*Page, error) {
	s := f.SeriesOf(picture)
	picture -= s.First
	i := s.page + (picture/s.apart*s.Channels+channel)*s.apart + picture%s.apart
	d, err := f.directory(f.pages[min(i, len(f.pages)-1)])
	if err != nil {
		return nil, err
	}
	p, err := newPage(d)
	if err != nil {
		return nil, err
	}
	if f.packed > 0 {
		p.skip = int64(i) * int64(p.Size.Y) * int64(p.rowBytes())
	}
	// A flaw in these tags is no reason to refuse the pixels.
	if p.Scale, d.err = d.scale(s.size), nil; s.Channels > 1 && p.photometric == paletted {
		p.photometric = blackIsZero // the palette only tints the channel
	}
	return p, nil
}

// Matches reports whether two pages can be channels of one picture.
func (p *Page) Matches(other *Page) bool {
	return p.Grey() && other.Grey() && p.Size == other.Size && p.bits == other.bits && p.kind == other.kind
}

// Merge decodes pages that match as the channels of one picture.
func Merge(pages []*Page) (image.Image, error) {
	out := pages[0].raster()
	out.Bands = len(pages)
	if err := out.Allocate(); err != nil {
		return nil, err
	}
	for band, p := range pages {
		if err := p.decodeInto(out, band); err != nil {
			return nil, err
		}
	}
	return out.Plain(), nil
}
