package attributed

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/graphfile/memory"
	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

// jsonBytes is the memory that a byte of JSON takes while it is read.
const jsonBytes = 6

// IsJSON reports whether a text starts as a JSON object does, or a list of
// objects or lists.
func IsJSON(text string) bool {
	text = strings.TrimSpace(text)
	if len(text) < 2 {
		return false
	}
	next := strings.TrimSpace(text[1:])[0]
	return text[0] == '{' && (next == '"' || next == '}') || text[0] == '[' && (next == '{' || next == '[') && strings.HasSuffix(text, "]")
}

// NodeLink reads the JSON of NetworkX's node_link_data and of D3: a list of
// "nodes", and one of "edges" or "links".
func NodeLink(p *parse.Parser) error {
	if err := memory.Check(jsonBytes*int64(len(p.Rest)), "reading the JSON"); err != nil {
		return err
	}
	b := newBuilder(p)
	text, err := jsonfile.Compact(quoteNonFinite(p.Rest))
	if err != nil {
		return b.Errorf("%v", err)
	}
	top := jsonfile.Split(text)
	links := top.Get("edges")
	if links == nil {
		links = top.Get("links")
	}
	if !bytes.HasPrefix(links, []byte("[")) {
		return b.Errorf(`expected an object with a list of "edges" or "links", as NetworkX's node_link_data gives`)
	}
	for i, node := range jsonfile.Elements(top.Get("nodes")) {
		id, pairs := jsonText(node), []pair(nil)
		if node[0] == '{' {
			pairs = jsonPairs(node)
			id = cmp.Or(take(&pairs, "id"), strconv.Itoa(i))
		}
		if err := b.addNode(id, pairs); err != nil {
			return fmt.Errorf("node %d: %w", i+1, err)
		}
	}
	listed, directed := len(b.ids), top.Word("directed") == "true"
	// D3, and NetworkX before version 2, give the ends by their place in the list.
	byPlace := !slices.ContainsFunc(b.ids, parse.IsNumber)
	end := func(id string) string {
		if _, known := b.nodes[id]; known {
			return id
		}
		if place, err := strconv.Atoi(id); err == nil && byPlace && place >= 0 && place < listed {
			return b.ids[place]
		}
		if _, known := b.nodes[parse.WholeNumber(id)]; known { // to Python, 2.0 is 2
			return parse.WholeNumber(id)
		}
		return id
	}
	for i, link := range jsonfile.Elements(links) {
		pairs := jsonPairs(link)
		from, to := cmp.Or(take(&pairs, "source"), take(&pairs, "from")), cmp.Or(take(&pairs, "target"), take(&pairs, "to"))
		if _, err := b.addEdge(end(from), end(to), directed, pairs); err != nil {
			return fmt.Errorf("edge %d: %w", i+1, err)
		}
	}
	return b.finish(parse.ID, byName, byLabel)
}

// jsonPairs returns the members of an object.
func jsonPairs(object []byte) (pairs []pair) {
	for _, field := range jsonfile.Split(object) {
		pairs = append(pairs, pair{field.Key, jsonText(field.Value)})
	}
	return pairs
}

// take removes a key, and returns its value.
func take(pairs *[]pair, key string) string {
	i := slices.IndexFunc(*pairs, func(p pair) bool { return p.key == key })
	if i < 0 {
		return ""
	}
	value := (*pairs)[i].value
	*pairs = slices.Delete(*pairs, i, i+1)
	return value
}

// jsonText returns a value as text. A list was a tuple, and is spelled as one.
func jsonText(value []byte) (text string) {
	switch value[0] {
	case 'n':
		return ""
	case '"':
		_ = json.Unmarshal(value, &text) // the whole file is valid
		return text
	case '[':
		return "(" + strings.Join(strings.Split(string(value[1:len(value)-1]), ","), ", ") + ")"
	}
	return string(value)
}

// quoteNonFinite makes strings of NaN and Infinity, which Python writes and JSON
// does not have. They are then a fault only in the weights.
func quoteNonFinite(text string) []byte {
	out := make([]byte, 0, len(text))
	for i, quoted := 0, false; i < len(text); i++ {
		c := text[i]
		if quoted && c == '\\' && i+1 < len(text) {
			out, i = append(out, c, text[i+1]), i+1
			continue
		}
		quoted = quoted != (c == '"')
		out = append(out, c)
		if quoted || c != 'N' && c != 'I' && c != '-' {
			continue
		}
		for _, word := range []string{"NaN", "Infinity", "-Infinity"} {
			if strings.HasPrefix(text[i:], word) {
				out, i = strconv.AppendQuote(out[:len(out)-1], word), i+len(word)-1
				break
			}
		}
	}
	return out
}
