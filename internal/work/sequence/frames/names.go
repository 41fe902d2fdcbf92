package frames

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// Name returns a frame's name, which no other has: in a folder its file's, less
// the ending, and otherwise its number from 0, in five digits or more.
func (s *Sequence) Name(i int) string {
	if s.Kind == Folder {
		return codec.Stem(s.files[i])
	}
	return fmt.Sprintf("%0*d", max(5, len(strconv.Itoa(s.count-1))), i)
}

// File returns the path of the file that holds a frame.
func (s *Sequence) File(i int) string {
	if s.Kind == Folder {
		return filepath.Join(s.Path, s.files[i])
	}
	return s.Path
}

// Describe names a frame for a message.
func (s *Sequence) Describe(i int) string {
	if s.Kind == Folder {
		return s.File(i)
	}
	if s.given != nil {
		return fmt.Sprint("frame ", i)
	}
	return fmt.Sprintf("%s, frame %d", s.Path, i)
}

// Find returns the frame of a name, in any letter case, with or without its
// file's ending. A number may have more or fewer leading zeros, if that leaves
// one frame. It is never taken for a place in a folder. In a video or a stack it may follow "frame_", as CVAT writes it.
func (s *Sequence) Find(name string) (frame int, ok bool) {
	if s.Kind != Folder {
		name = strings.TrimPrefix(files.Fold(name), files.Fold("frame_"))
		i, err := strconv.Atoi(name)
		return i, err == nil && files.Digits(name) == len(name) && i < s.count
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.names == nil {
		s.names = index(s.files)
	}
	i, ok := s.names[files.Fold(name)]
	if !ok {
		i, ok = s.names[numberKey(name)]
	}
	return i, ok && i >= 0
}

// index maps each spelling to its frame, or to -1 if several share it.
func index(names []string) map[string]int {
	found := map[string]int{}
	for i, name := range names {
		found[files.Fold(name)] = i
		if key := numberKey(codec.Stem(name)); key != "" {
			if _, twice := found[key]; twice {
				i = -1
			}
			found[key] = i
		}
	}
	for i, name := range names {
		found[files.Fold(codec.Stem(name))] = i
	}
	return found
}

// numberKey is the same for all spellings of a number, and is no file's name. It is
// empty for what is not a number.
func numberKey(name string) string {
	if name == "" || files.Digits(name) < len(name) {
		return ""
	}
	return "/" + strings.TrimLeft(name, "0")
}
