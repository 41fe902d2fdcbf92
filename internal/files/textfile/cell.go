package textfile

import "strings"

// Cell keeps a spreadsheet from taking a text in a CSV file for a formula.
func Cell(text string) string {
	if text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0])) {
		return "'" + text
	}
	return text
}
