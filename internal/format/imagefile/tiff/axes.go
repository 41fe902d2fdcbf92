package tiff

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
)

// A Series is pictures that belong together, such as those of one well: one for each time point and depth.
type Series struct {
	First         int // the number of its first picture in the file, from 0
	Times, Depths int
	TimeFirst     bool // time changes from one picture to the next, and depth after that
	Channels      int  // the pages in a picture

	page  int // its first
	apart int // pages from one channel of a picture to the next
	size  scale.Scale
}

// Len returns the number of pictures.
func (s Series) Len() int { return s.Times * s.Depths }

// At returns the number of a picture in the file. All three count from 0.
func (s Series) At(time, depth int) int {
	if s.TimeFirst {
		return s.First + depth*s.Times + time
	}
	return s.First + time*s.Depths + depth
}

// findSeries reads the descriptions of OME-TIFF, ImageJ and tifffile. Other pages are the depths of one series.
func (f *File) findSeries() {
	first, text := f.description(0)
	var declared []Series
	switch {
	case strings.HasPrefix(text, "ImageJ="):
		if len(f.pages) == 1 && first.first(tagCompression, uncompressed) == uncompressed {
			f.packed = count(Fields(text)["images"])
		}
		declared = imageJSeries(first, Fields(text), max(len(f.pages), f.packed))
	case strings.Contains(text, "<OME") || strings.Contains(text, ":OME"):
		declared = omeSeries(text, first.first(tagSamples, 1))
	case strings.HasPrefix(text, `{"`):
		declared = f.shapedSeries()
	}
	pages, next := max(len(f.pages), f.packed), Series{}
	for _, s := range declared {
		if float64(s.Times)*float64(s.Depths)*float64(s.Channels) > float64(pages-next.page) {
			break // the rest are in other files
		}
		s.First, s.page = next.First, next.page
		f.Series, next = append(f.Series, s), Series{First: s.First + s.Len(), page: s.page + s.Len()*s.Channels}
	}
	if next.Times, next.Depths, next.Channels, next.apart = 1, pages-next.page, 1, 1; next.Depths > 0 {
		if len(declared) > 0 {
			next.size = declared[0].size
		}
		f.Series = append(f.Series, next)
	}
}

func (f *File) description(page int) (*directory, string) {
	d, err := f.directory(f.pages[page])
	if err != nil {
		return nil, ""
	}
	return d, d.text(tagDescription)
}

// Fields returns the lines of a description in ImageJ's form, by key.
func Fields(description string) map[string]string {
	fields := map[string]string{}
	for line := range strings.Lines(description) {
		if key, value, ok := strings.Cut(line, "="); ok {
			fields[key] = strings.TrimSpace(value)
		}
	}
	return fields
}

func count(text string) int {
	n, _ := strconv.ParseInt(text, 10, 21)
	return max(int(n), 1)
}

func imageJSeries(d *directory, fields map[string]string, pages int) []Series {
	s := Series{Times: count(fields["frames"]), Depths: count(fields["slices"]), Channels: 1, apart: 1}
	if d.first(tagSamples, 1) == 1 {
		s.Channels = count(fields["channels"])
	}
	if s.Len()*s.Channels != pages && pages >= count(fields["images"]) && pages%s.Channels == 0 {
		s.Times, s.Depths = 1, pages/s.Channels
	}
	unit := scale.UnitNamed(fields["unit"])
	in := func(length float64, key string) float64 {
		return scale.Convert(length, scale.UnitNamed(cmp.Or(fields[key], unit)), unit)
	}
	spacing, _ := strconv.ParseFloat(cmp.Or(fields["spacing"], "1"), 64) // ImageJ leaves out a 1
	across, down := d.resolution()
	s.size = s.size.Sized(1/across, in(1/down, "yunit"), in(max(spacing, -spacing), "zunit"), unit)
	return []Series{s}
}

func omeSeries(text string, samples int) (all []Series) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict, decoder.CharsetReader = false, func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return all
		}
		element, _ := token.(xml.StartElement)
		if element.Name.Local != "Pixels" {
			continue
		}
		fields := map[string]string{}
		for _, a := range element.Attr {
			fields[a.Name.Local] = a.Value
		}
		order := fields["DimensionOrder"]
		s := Series{Times: count(fields["SizeT"]), Depths: count(fields["SizeZ"]), Channels: 1, apart: 1}
		if s.TimeFirst = strings.Index(order, "T") < strings.Index(order, "Z"); samples == 1 {
			s.Channels = count(fields["SizeC"])
		}
		faster, _, _ := strings.Cut(order, "C")
		for _, axis := range []string{"Z", "T"} {
			if strings.Contains(faster, axis) {
				s.apart *= count(fields["Size"+axis])
			}
		}
		unit := func(axis string) string {
			return scale.UnitNamed(cmp.Or(fields["PhysicalSize"+axis+"Unit"], scale.Micron))
		}
		side := func(axis string) float64 {
			length, _ := strconv.ParseFloat(fields["PhysicalSize"+axis], 64)
			return scale.Convert(length, unit(axis), unit("X"))
		}
		s.size = s.size.Sized(side("X"), cmp.Or(side("Y"), side("X")), side("Z"), unit("X"))
		all = append(all, s)
	}
}

// shapedSeries has one for each array that tifffile wrote. Arrays of one page are frames that were written one by one.
func (f *File) shapedSeries() (all []Series) {
	for page := 0; page < len(f.pages); page += all[len(all)-1].Len() {
		var array struct {
			Shape []int32
			Axes  string
		}
		d, text := f.description(page)
		if json.Unmarshal([]byte(text), &array) != nil || strings.Contains(array.Axes, "C") && d.first(tagSamples, 1) == 1 {
			break
		}
		leading := array.Shape[:max(len(array.Shape)-min(d.first(tagSamples, 1), 2)-1, 0)]
		if len(leading) == 0 || len(leading) > 2 || slices.Min(leading) < 1 || slices.Max(leading) == 1 {
			break
		}
		s := Series{Times: 1, Depths: int(leading[len(leading)-1]), Channels: 1, apart: 1}
		if len(leading) == 2 {
			s.Times = int(leading[0])
		}
		if s.TimeFirst = strings.HasPrefix(array.Axes[min(len(leading)-1, len(array.Axes)):], "T"); s.TimeFirst {
			s.Times, s.Depths = s.Depths, s.Times
		}
		all = append(all, s)
	}
	return all
}
