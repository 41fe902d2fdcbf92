package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	stdjpeg "image/jpeg"
	"sync"
)

// quickBits is the length of the longest code that one look-up decodes.
const quickBits = 10

// huffman is a canonical code of up to 16 bits.
type huffman struct {
	quick   [1 << quickBits]uint16 // symbol<<8 | length, or 0 for a longer code
	end     [17]int                // by length: one past the last code
	offset  [17]int                // by length: a code's index in symbols, less the code
	symbols []byte
}

func (d *Decoder) readHuffman(body []byte) error {
	malformed := errors.New("a Huffman table is malformed")
	for len(body) > 16 {
		class, id, counts := body[0]>>4, body[0]&15, body[1:17]
		h, code, n := &huffman{symbols: body[17:]}, 0, 0
		for i, count := range counts {
			length := i + 1
			if code+int(count) > 1<<length || n+int(count) > len(h.symbols) {
				return malformed
			}
			h.offset[length], h.end[length] = n-code, code+int(count)
			for ; code < h.end[length]; code, n = code+1, n+1 {
				if spare := quickBits - length; spare >= 0 {
					for j := range 1 << spare {
						h.quick[code<<spare+j] = uint16(h.symbols[n])<<8 | uint16(length)
					}
				}
			}
			code <<= 1
		}
		switch {
		case class > 1 || id > 3:
			return malformed
		case class == 0:
			d.dc[id] = h
		default:
			d.ac[id] = h
		}
		body = body[17+n:]
	}
	return nil
}

// standardTables has the codes of the standard's Annex K, which Motion JPEG
// frames assume. Go's encoder writes just those.
var standardTables = sync.OnceValue(func() *Decoder {
	var file bytes.Buffer
	_ = stdjpeg.Encode(&file, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil) // a buffer cannot fail
	d, _ := Open(file.Bytes(), nil)
	return d
})

// padding follows a run of entropy-coded data, so that a block can be decoded
// before asking whether the data sufficed. A coefficient takes at most 4 bytes.
const padding = 64*4 + 16

// bits reads entropy-coded data from which the stuffed zeros have been removed.
type bits struct {
	data []byte // with padding
	at   uint   // in bits
	bad  bool   // a code was not in its table
}

// window returns the next 57 bits or more, at the top of a word.
func window(data []byte, at uint) uint64 {
	return binary.BigEndian.Uint64(data[at>>3:]) << (at & 7)
}

func (b *bits) overrun() bool { return b.at > 8*uint(len(b.data)-padding) }

func (b *bits) take(n uint) int {
	v := window(b.data, b.at) >> 32 >> ((32 - n) & 63)
	b.at += n
	return int(v)
}

// slow finds a code longer than quickBits, and returns it as quick would.
func (b *bits) slow(h *huffman, w uint64) uint16 {
	for length := quickBits + 1; length <= 16; length++ {
		if code := int(w >> (64 - length)); code < h.end[length] {
			return uint16(h.symbols[code+h.offset[length]])<<8 | uint16(length)
		}
	}
	b.bad = true
	return 16 // the symbol 0 ends a block
}

func (b *bits) symbol(h *huffman) uint {
	w := window(b.data, b.at)
	entry := h.quick[w>>(64-quickBits)]
	if entry == 0 {
		entry = b.slow(h, w)
	}
	b.at += uint(entry & 0xff)
	return uint(entry >> 8)
}

// extend reads the top n bits of w as a signed amplitude (F.2.2.1).
func extend(w uint64, n uint) int16 {
	negative := uint64(int64(^w) >> 63)
	return int16((w^negative)>>32>>((32-n)&63) ^ negative - negative)
}

func (b *bits) amplitude(n uint) int16 {
	v := extend(window(b.data, b.at), n)
	b.at += n
	return v
}
