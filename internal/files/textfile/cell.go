package textfile

import (
	"bytes"
	"encoding/csv"
	"strings"
)

// Cell keeps a spreadsheet from taking a text in a CSV file for a formula.
func Cell(text string) string {
	if text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0])) {
		return "'" + text
	}
	return text
}

// CSV returns the text of a table.
func CSV(rows [][]string) []byte {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a buffer cannot fail
	return text.Bytes()
}
