package tiff

import (
	"image"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

// RawData is the error for a camera's raw file, whose first page is a thumbnail.
const RawData = raster.Unsupported("a camera's raw data")

// File is a stack of pictures. A picture is one page or, where a microscope's
// software says so, one page for each channel.
type File struct {
	// Channels is the number of pages in a picture.
	Channels int
	// Incomplete says that the list of pages breaks off.
	Incomplete bool

	*layout
	pages []int64 // the offsets of their directories
	apart int     // pages from one channel of a picture to the next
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
	f := &File{layout: l, Channels: 1, apart: 1}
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
	if d, err := l.directory(f.pages[0]); err == nil && d.first(tagSamples, 1) == 1 {
		f.findChannels(d)
	}
	return f, nil
}

// findChannels reads the description that OME-TIFF and ImageJ put on the first page.
func (f *File) findChannels(d *directory) {
	text := string(d.bytes(tagDescription))
	field := func(name string) string {
		if m := regexp.MustCompile(`\s` + name + `=["']?(\w+)`).FindStringSubmatch(text); m != nil {
			return m[1]
		}
		return ""
	}
	count := func(name string) int {
		n, _ := strconv.ParseInt(field(name), 10, 21)
		return max(int(n), 1)
	}
	channels, apart, pages := 1, 1, 1
	switch {
	case strings.HasPrefix(text, "ImageJ="):
		channels, pages = count("channels"), count("images")
		if len(f.pages) == 1 && d.first(tagCompression, uncompressed) == uncompressed {
			f.packed = pages
		}
	case strings.Contains(text, "<OME") || strings.Contains(text, ":OME"):
		channels = count("SizeC")
		pages = channels * count("SizeZ") * count("SizeT")
		faster, _, _ := strings.Cut(field("DimensionOrder"), "C")
		for _, axis := range []string{"Z", "T"} {
			if strings.Contains(faster, axis) {
				apart *= count("Size" + axis)
			}
		}
	}
	// With fewer pages than that, the rest are in other files.
	if n := f.Len(); n >= pages && n%(channels*apart) == 0 {
		f.Channels, f.apart = channels, apart
	}
}

// Len returns the number of pictures.
func (f *File) Len() int { return max(len(f.pages), f.packed) / f.Channels }

// Page returns the page with one channel of a picture. Both count from 0.
func (f *File) Page(picture, channel int) (*Page, error) {
	i := (picture/f.apart*f.Channels+channel)*f.apart + picture%f.apart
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
	if f.Channels > 1 && p.photometric == paletted {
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
