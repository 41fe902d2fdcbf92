package table

import "strings"

// isDictionary reports whether a field holds attributes as NetworkX writes them
// after an edge's nodes, as in {'weight': 3}.
func isDictionary(field string) bool { return strings.HasPrefix(field, "{") }

// skipLiteral returns the index of the first of the marks in s that is outside
// all quotes and brackets, or -1.
func skipLiteral(s, marks string) int {
	depth, quote := 0, byte(0)
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case depth == 0 && strings.IndexByte(marks, c) >= 0:
			return i
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		}
	}
	return -1
}

// literalLength returns that of the tuple or dictionary that opens s. If it does
// not close, a dictionary takes the whole line and a parenthesis is just a letter.
func literalLength(s string) int {
	const longestTuple = 256
	if s[0] == '(' {
		s = s[:min(len(s), longestTuple)]
	}
	if end := skipLiteral(s[1:], ")}"); end >= 0 {
		return end + 2
	} else if s[0] == '{' {
		return len(s)
	}
	return 0
}

// readDictionary calls set with each key and value, and reports whether the
// dictionary is well formed.
func readDictionary(field string, set func(key, value string)) bool {
	for rest := field[1:]; strings.TrimSpace(rest) != "}"; {
		colon, end := skipLiteral(rest, ":"), skipLiteral(rest, ",}")
		if colon < 0 || end < colon {
			return false
		}
		set(plainValue(rest[:colon]), plainValue(rest[colon+1:end]))
		if rest = rest[end:]; rest[0] == ',' {
			rest = rest[1:]
		}
	}
	return true
}

// plainValue takes off quotes and the name of a type, as in np.float64(2.5) and
// Decimal('2.5'). None becomes no text.
func plainValue(s string) string {
	s = strings.TrimSpace(s)
	if name, inner, found := strings.Cut(s, "("); found && name != "" && !strings.ContainsAny(name, `'"[{`) && strings.HasSuffix(inner, ")") {
		s, _, _ = strings.Cut(inner[:len(inner)-1], ", dtype=")
	}
	if n := len(s); n >= 2 && (s[0] == '\'' || s[0] == '"') && s[n-1] == s[0] {
		return s[1 : n-1]
	}
	if s == "None" || s == "null" {
		return ""
	}
	return s
}
