package yolo

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// trackFolder, beside the labels, has for a frame of a sequence the track of each
// row, one a line. In the row itself it would be taken for a coordinate.
const trackFolder = "tracks"

func putTracks(s *codec.Sheet, path string, tracks []int) error {
	if !slices.ContainsFunc(tracks, func(track int) bool { return track > 0 }) && (!s.InPlace() || readTracks(path) == nil) {
		return nil
	}
	var text []byte
	for _, track := range tracks {
		text = fmt.Appendln(text, track)
	}
	return s.Put(path, text)
}

// readTracks returns nil unless the file has a number on each line.
func readTracks(path string) (tracks []int) {
	text, _ := codec.ReadText(path, textfile.Encoding{}) // most sets have none
	for line := range strings.Lines(string(text)) {
		track, err := strconv.Atoi(strings.TrimSpace(line))
		if err != nil || track < 0 {
			return nil
		}
		tracks = append(tracks, track)
	}
	return tracks
}

// addTracks gives the rows of a label file their tracks, unless rows were added or removed.
func addTracks(p *annotation.Picture, labels string) {
	if tracks := readTracks(codec.Swap(labels, "labels", trackFolder)); len(tracks) == len(p.Objects) {
		for i, track := range tracks {
			p.Objects[i].Track = track
		}
	}
}
