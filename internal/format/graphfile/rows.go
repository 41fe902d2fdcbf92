package graphfile

import "strings"

// blank is the separator of rows that are split at any run of white space.
const blank = ' '

// nextRow splits the next line of an edge list that holds anything into
// p.fields. Empty fields at its end are dropped, as spreadsheets pad with them.
func (p *parser) nextRow(separator byte) bool {
	for p.nextData("#%") {
		if strings.HasPrefix(p.line, "//") {
			continue
		}
		if separator == '\t' && strings.IndexByte(strings.TrimSpace(p.line), '\t') < 0 {
			p.split(blank) // a row typed in by hand
		} else {
			p.split(separator)
		}
		for n := len(p.fields); n > 0 && p.fields[n-1] == ""; n-- {
			p.fields = p.fields[:n-1]
		}
		if len(p.fields) > 0 {
			return true
		}
	}
	return false
}

// split cuts the line into fields, which may be quoted as in CSV. A comment may
// follow them.
func (p *parser) split(separator byte) {
	p.fields = p.fields[:0]
	for rest := p.line; rest != ""; {
		for rest != "" && isSpace(rest[0]) && (separator == blank || rest[0] != separator) {
			rest = rest[1:]
		}
		if separator == blank && (rest == "" || len(p.fields) >= 2 && (rest[0] == '#' || rest[0] == '%')) {
			return
		}
		if separator == blank && len(p.fields) == 2 && rest[0] == '{' {
			p.fields = append(p.fields, weightAttribute(rest))
			return
		}
		quoted, after := unquote(rest)
		end := 0
		for end < len(after) && after[end] != separator && (separator != blank || !isSpace(after[end])) {
			end++
		}
		rest = after[min(end+1, len(after)):]
		if tail := after[:end]; separator != blank && len(p.fields) >= 1 && strings.Contains(tail, " # ") {
			end, rest = strings.Index(tail, " # "), ""
		}
		p.fields = append(p.fields, strings.TrimSpace(quoted+after[:end]))
	}
}

// weightAttribute returns the weight in what NetworkX writes after an edge's
// nodes, as in {'weight': 3}.
func weightAttribute(attributes string) string {
	_, value, found := strings.Cut(attributes, "'weight':")
	if !found {
		return "1"
	}
	value, _, _ = strings.Cut(value, ",")
	return strings.Trim(value, "} \r")
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

// unquote returns the quoted text at the start of s, if any, and the rest.
func unquote(s string) (text, rest string) {
	if s == "" || s[0] != '"' {
		return "", s
	}
	for i := 1; i < len(s); i++ {
		if strings.HasPrefix(s[i:], `""`) {
			i++
		} else if s[i] == '"' {
			return strings.ReplaceAll(s[1:i], `""`, `"`), s[i+1:]
		}
	}
	return "", s
}
