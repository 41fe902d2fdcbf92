package attributed

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// maxDepth limits the nesting of elements, lists and subgraphs.
const maxDepth = 1000

// XMLRoot returns the name of a text's root element, in lower case, and whether
// the text declares itself XML. An edge list may start with "<" too.
func XMLRoot(text string) (name string, declared bool) {
	if text = strings.TrimSpace(text); !strings.HasPrefix(text, "<") {
		return "", false
	}
	declared = strings.HasPrefix(text, "<?xml") || strings.HasPrefix(text, "<!DOCTYPE")
	for d := newDecoder(text); ; {
		token, err := d.RawToken()
		if start, ok := token.(xml.StartElement); ok || err != nil {
			return strings.ToLower(start.Name.Local), declared
		}
	}
}

func newDecoder(text string) *xml.Decoder {
	d := xml.NewDecoder(strings.NewReader(text))
	// The text is UTF-8 by now, whatever it was saved in.
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	d.Entity = xml.HTMLEntity
	return d
}

// element is an open element, and what a reader has made of it.
type element struct {
	xml.StartElement
	parent *element // the root's has no name
	text   []byte   // gathered only where keep is set
	keep   bool
	index  int  // of the node or edge that it is, or is in
	arcs   bool // whether the edges in it are arcs unless they say otherwise
}

func (e *element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// is reports whether the element has that name, and its parent the other.
func (e *element) is(parent, name string) bool {
	return e.Name.Local == name && e.parent.Name.Local == parent
}

// walk calls enter at the start of each element, and leave at its end.
func (b *builder) walk(root string, enter func(*element) error, leave func(*element)) error {
	text := b.Rest
	d, open, depth := newDecoder(text), &element{}, 0
	for {
		token, err := d.Token()
		b.Number, _ = d.InputPos()
		b.Rest = text[d.InputOffset():]
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return b.Errorf("not valid XML: %.80s", syntax.Msg)
		} else if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return b.Errorf("not valid XML: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if depth++; depth == 1 && token.Name.Local != root {
				return b.Errorf("expected <%s>, found <%.40s>", root, token.Name.Local)
			} else if depth > maxDepth {
				return b.Errorf("the elements are nested more than %d deep", maxDepth)
			}
			open = &element{StartElement: token, parent: open, index: open.index, arcs: open.arcs}
			if err := enter(open); err != nil {
				return err
			}
		case xml.CharData:
			if open.keep {
				open.text = append(open.text, token...)
			}
		case xml.EndElement:
			leave(open)
			open, depth = open.parent, depth-1
		}
	}
}
