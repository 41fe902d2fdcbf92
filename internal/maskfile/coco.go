package maskfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

type cocoFile struct {
	Images      []cocoImage      `json:"images"`
	Annotations []cocoAnnotation `json:"annotations"`
	Categories  []cocoCategory   `json:"categories"`
}

// cocoImage and cocoAnnotation keep what COCO has no place for in fields that
// begin with "kerf", which other readers pass over.
type cocoImage struct {
	ID       cocoID        `json:"id"`
	FileName string        `json:"file_name"`
	Width    length        `json:"width"`
	Height   length        `json:"height"`
	Labels   []storedLabel `json:"kerf_labels,omitempty"`
	Ignore   *rle          `json:"kerf_ignore,omitempty"`
}

type cocoAnnotation struct {
	ID         cocoID `json:"id"`
	ImageID    cocoID `json:"image_id"`
	CategoryID cocoID `json:"category_id"`
	// Segmentation is polygons or an rle. It is decoded for one image only.
	Segmentation json.RawMessage `json:"segmentation"`
	Area         float64         `json:"area"`
	Box          [4]float64      `json:"bbox"` // x, y, width, height
	IsCrowd      json.RawMessage `json:"iscrowd"`
	Panoptic     json.RawMessage `json:"segments_info,omitempty"`
	Label        uint8           `json:"kerf_label,omitempty"`
}

type cocoCategory struct {
	ID            cocoID `json:"id"`
	Name          string `json:"name"`
	Supercategory string `json:"supercategory"`
}

// cocoID is a number in the specification and in what Kerf writes, but a string
// in some tools' files.
type cocoID string

func (id cocoID) MarshalJSON() ([]byte, error) { return []byte(id), nil }

func (id *cocoID) UnmarshalJSON(data []byte) error {
	*id = cocoID(strings.TrimSuffix(strings.Trim(string(data), `"`), ".0"))
	return nil
}

// mask draws the annotations of one image, each as a label of its own.
func (f *cocoFile) mask(o Options) (*Mask, error) {
	img, err := f.pick(o.Picture)
	if err != nil {
		return nil, err
	}
	size := cmp.Or(sizeOf(img.Width, img.Height), o.Size)
	if err := cmp.Or(imagefile.CheckSize(size), CheckSize("mask", size, o.Size)); err != nil {
		return nil, err
	}
	m := &Mask{Pixels: newMask(size), Picture: localPath(img.FileName)}
	instances, err := f.instances(img, m)
	if err != nil {
		return nil, err
	}
	if img.Ignore != nil {
		if err := img.Ignore.paint(m.Pixels, ignore); err != nil {
			return nil, err
		}
	}
	// Where instances overlap, the smaller is usually in front.
	slices.SortStableFunc(instances, func(a, b cocoAnnotation) int { return cmp.Compare(b.Area, a.Area) })
	for _, a := range instances {
		if err := a.paint(m.Pixels); err != nil {
			return nil, fmt.Errorf("annotation %s: %w", a.ID, err)
		}
	}
	return m, nil
}

// instances returns the image's annotations with their Label set, and gives m
// those labels.
func (f *cocoFile) instances(img *cocoImage, m *Mask) ([]cocoAnnotation, error) {
	var instances []cocoAnnotation
	ids := numbering{restore(img.Labels)}
	seen, boxes := map[string]int{}, 0
	for _, a := range f.Annotations {
		switch {
		case a.ImageID != img.ID:
			continue
		case a.Panoptic != nil:
			return nil, errors.New("a panoptic COCO file holds no pixels: load the PNG that it names")
		case !bytes.ContainsAny(a.Segmentation, "0123456789"):
			boxes++
			continue
		}
		class := f.category(a.CategoryID)
		seen[class]++
		if _, ok := ids.find(func(l label.Label) bool { return l.ID == a.Label && Category(l) == class }); !ok {
			name := class
			if seen[class] > 1 {
				name = fmt.Sprintf("%s %d", class, seen[class])
			}
			var err error
			if a.Label, err = ids.add(name, class); err != nil {
				return nil, err
			}
		}
		instances = append(instances, a)
	}
	if boxes > 0 {
		m.Warnings = append(m.Warnings, fmt.Sprintf("annotations with no segmentation were left out: %d", boxes))
	}
	m.Labels = ids.labels
	return instances, nil
}

func (f *cocoFile) category(id cocoID) string {
	for _, c := range f.Categories {
		if c.ID == id {
			return c.Name
		}
	}
	return "category " + string(id)
}

func (a *cocoAnnotation) paint(mask *image.Gray) error {
	errForm := errors.New("the segmentation is neither run lengths nor lists of x and y")
	if a.Segmentation[0] == '{' {
		var runs rle
		if err := json.Unmarshal(a.Segmentation, &runs); err != nil {
			return errBadCounts
		}
		return runs.paint(mask, a.Label)
	}
	var polygons [][]coordinate
	if json.Unmarshal(a.Segmentation, &polygons) != nil {
		return errForm
	}
	for _, xy := range polygons {
		if len(xy)%2 != 0 {
			return errForm
		}
		points := make([]outline.Point, len(xy)/2)
		for i := range points {
			points[i] = outline.Point{X: float64(xy[2*i]), Y: float64(xy[2*i+1])}
		}
		outline.Fill(mask, points, a.Label)
	}
	return nil
}
