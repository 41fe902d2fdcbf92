package heif

import (
	"encoding/binary"
	"iter"
)

// fields reads big-endian numbers, and zeros past the end.
type fields []byte

func (f *fields) take(n int) []byte {
	n = min(n, len(*f))
	head := (*f)[:n:n]
	*f = (*f)[n:]
	return head
}

func (f *fields) number(n int) int {
	v := 0
	for _, b := range f.take(n) {
		v = v<<8 | int(b)
	}
	return v
}

// version reads what begins a full box, and returns the size of its item ids.
func (f *fields) version() (idSize, flags int) {
	return 2 + 2*min(f.number(1), 1), f.number(3)
}

// box is a box of the ISO base media file format. Its body is the file's memory.
type box struct {
	kind string
	body fields
	cut  bool // the file ends within it
}

func boxes(data fields) iter.Seq[box] {
	return func(yield func(box) bool) {
		for len(data) >= 8 {
			size, kind := data.number(4)-8, string(data.take(4))
			switch size + 8 {
			case 0:
				size = len(data)
			case 1:
				size = data.number(8) - 16
			}
			if cut := size > len(data); size < 0 || !yield(box{kind, data.take(size), cut}) {
				return
			}
		}
	}
}

func find(data fields, kind string) fields {
	for b := range boxes(data) {
		if b.kind == kind {
			return b.body
		}
	}
	return nil
}

// property is a box that describes an item.
type property struct {
	box
	link []byte // the file's bytes that tie it to the item
}

// meta is what a file says of its items, which are pictures, tiles and metadata.
type meta struct {
	primary    []byte // the file's bytes that hold the main picture's id
	properties map[int][]property
	references []reference
}

type reference struct {
	kind     string
	from, to int // of several targets, the first
}

func readMeta(body fields) *meta {
	m := &meta{properties: map[int][]property{}}
	body.version()
	pitm := find(body, "pitm")
	idSize, _ := pitm.version()
	m.primary = pitm.take(idSize)

	iref := find(body, "iref")
	idSize, _ = iref.version()
	for b := range boxes(iref) {
		from := b.body.number(idSize)
		b.body.take(2)
		m.references = append(m.references, reference{b.kind, from, b.body.number(idSize)})
	}

	iprp, listed := find(body, "iprp"), []box{{}} // they count from 1
	for b := range boxes(find(iprp, "ipco")) {
		listed = append(listed, b)
	}
	for b := range boxes(iprp) {
		if b.kind == "ipma" {
			m.readAssociations(b.body, listed)
		}
	}
	return m
}

func (m *meta) readAssociations(ipma fields, listed []box) {
	idSize, flags := ipma.version()
	linkSize := 1 + flags&1
	for n := ipma.number(4); n > 0 && len(ipma) > 0; n-- {
		id := ipma.number(idSize)
		for range min(ipma.number(1), len(ipma)) {
			link := ipma.take(linkSize)
			if i := value(link) &^ (1 << (8*linkSize - 1)); i < len(listed) {
				m.properties[id] = append(m.properties[id], property{listed[i], link})
			}
		}
	}
}

func value(f fields) int { return f.number(len(f)) }

func setValue(p []byte, v int) {
	copy(p, binary.BigEndian.AppendUint64(nil, uint64(v))[8-len(p):])
}

// property returns the body of an item's first property of that kind, or nil.
func (m *meta) property(id int, kind string) fields {
	for _, p := range m.properties[id] {
		if p.kind == kind {
			return p.body
		}
	}
	return nil
}
