// Package table reads edge lists and seeds as people and their tools write
// them, and writes the parts of a cut.
package table

import (
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

const (
	// blank is the separator of rows that are split at any run of white space.
	blank = ' '
	// sampleRows is the number of rows from which a layout is guessed.
	sampleRows = 50
	// maxCell is the most bytes of a quoted cell that goes on over several lines.
	maxCell = 4096
)

// reader splits lines into rows of fields.
type reader struct {
	parse.Parser
	separator byte
	// isRow says whether a line that starts as a comment does is a row after all.
	// It finds the line split into fields. Nil means never.
	isRow func(r *reader) bool
}

// row is a copy of an early row, and the reader as it was just after it.
type row struct {
	fields []string
	after  reader
}

// next splits the next line that holds anything into Fields. Empty fields at
// its end are dropped, as spreadsheets pad with them.
func (r *reader) next() bool {
	for r.NextData("") {
		comment := isComment(r.Line)
		if comment && r.isRow == nil {
			continue
		}
		if !comment && r.separator != blank {
			r.joinLines()
		}
		if r.split(); len(r.Fields) > 0 && (!comment || r.isRow(r)) {
			return true
		}
	}
	return false
}

func isComment(line string) bool {
	line = strings.TrimSpace(line)
	return line != "" && (line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//"))
}

// joinLines takes in the further lines of a row whose last cell opens a quote.
func (r *reader) joinLines() {
	for strings.Count(r.Line, `"`)%2 == 1 {
		open := strings.LastIndex(string(r.separator)+r.Line, string(r.separator)+`"`)
		if open < 0 || strings.Count(r.Line[:open], `"`)%2 == 1 {
			return
		}
		cell, after := unquote(r.Line[open:] + "\n" + r.Rest[:min(len(r.Rest), maxCell)])
		if cell == "" || after != "" && after[0] != r.separator && after[0] != '\r' && after[0] != '\n' || len(r.Line) > maxCell {
			return
		}
		for range strings.Count(cell, "\n") {
			line := r.Line
			r.NextLine()
			r.Line = strings.TrimSuffix(line, "\r") + " " + r.Line
		}
		if !strings.Contains(cell, "\n") {
			return
		}
	}
}

// split cuts the line into fields, which may be quoted as in CSV, or be Python's
// tuples and dictionaries. A comment may follow them.
func (r *reader) split() {
	separator := r.separator
	if separator == '\t' && strings.IndexByte(strings.TrimSpace(r.Line), '\t') < 0 {
		separator = blank // a row typed in by hand
	}
	r.Fields = r.Fields[:0]
	for rest := r.Line; rest != ""; {
		for rest != "" && isSpace(rest[0]) && (separator == blank || rest[0] != separator) {
			rest = rest[1:]
		}
		if separator == blank && (rest == "" || len(r.Fields) >= 2 && (rest[0] == '#' || rest[0] == '%')) {
			break
		}
		quoted, after := unquote(rest)
		end := 0
		if len(after) == len(rest) && rest != "" && (rest[0] == '(' || rest[0] == '{' && len(r.Fields) >= 2) {
			end = literalLength(rest)
		}
		from := end
		for end < len(after) && after[end] != separator && (separator != blank || !isSpace(after[end])) {
			end++
		}
		rest = after[min(end+1, len(after)):]
		if separator != blank && len(r.Fields) >= 1 {
			// "Gate # 5" is a name, where a weight follows.
			if at := strings.Index(after[from:end], " # "); at >= 0 && (len(r.Fields) > 1 || !isNumber(strings.TrimSpace(rest))) {
				end, rest = from+at, ""
			}
		}
		r.Fields = append(r.Fields, strings.TrimSpace(quoted+after[:end]))
	}
	for n := len(r.Fields); n > 0 && r.Fields[n-1] == ""; n-- {
		r.Fields = r.Fields[:n-1]
	}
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

// sample returns the next rows, without moving on.
func (r *reader) sample() (rows []row) {
	ahead := *r
	for ahead.Fields = nil; len(rows) < sampleRows && ahead.next(); {
		rows = append(rows, row{slices.Clone(ahead.Fields), ahead})
	}
	return rows
}

// guessSeparator takes the first separator that splits most of the rows.
func (r *reader) guessSeparator() {
	if strings.HasPrefix(r.Rest, "sep=") { // a hint for Excel
		r.NextLine()
	}
	for _, r.separator = range []byte{'\t', ';', '|', ','} {
		rows, votes, doubts := r.sample(), 0, 0
		for _, row := range rows {
			if row.isSplit() {
				votes++
			}
			if last := row.fields[len(row.fields)-1]; !isNumber(last) && !isDictionary(last) && strings.ContainsAny(row.after.Line, ", ") &&
				(len(row.fields) > 2 || isNumber(last[strings.LastIndexAny(last, ", ")+1:])) {
				doubts++
			}
		}
		// Bars are common in names, as in "sp|P1 sp|P2 0.5".
		if 2*votes > len(rows) && (r.separator != '|' || doubts < len(rows)) {
			return
		}
	}
	r.separator = blank
}

// isSplit reports whether the separator is what parts the row's fields. Names
// may hold spaces, but it is not so in "a b 0,5", "a b<tab>5" or "1<tab>2 5".
func (r row) isSplit() bool {
	line, separator := r.after.Line, r.after.separator
	if len(r.fields) < 2 || strings.IndexByte(line, separator) < 0 {
		return false
	}
	if strings.Contains(line, "{'") || strings.Contains(line, `{"`) {
		return slices.ContainsFunc(r.fields, isDictionary)
	}
	if separator == '\t' && strings.TrimRight(r.fields[0], ",;") != r.fields[0] {
		return false // the tabs only line up the columns
	}
	if r.fields[0] != "" && r.fields[0][0] == '(' && strings.Contains(r.fields[0], ") (") {
		return false
	}
	words := strings.Fields(line)
	if len(words) < 3 || !isNumber(words[2]) {
		return true
	}
	if separator == '\t' {
		numbers := !slices.ContainsFunc(words, func(w string) bool { return !isNumber(w) })
		return len(words) == len(r.fields) || !numbers && (len(words) > 3 || r.fields[1] != words[2])
	}
	return len(r.fields) > 2 || len(strings.Fields(r.fields[0])) != 3
}
