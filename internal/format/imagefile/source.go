package imagefile

import (
	"bufio"
	"io"
)

// source feeds a decoder and notes whether it asked for more than the file
// holds. That tells a truncated file from a damaged one, whatever the decoder
// makes of it.
type source struct {
	stream *bufio.Reader
	ended  bool
}

func newSource(data *io.SectionReader) *source {
	return &source{stream: bufio.NewReaderSize(io.NewSectionReader(data, 0, data.Size()), 32<<10)}
}

func (s *source) Read(p []byte) (int, error) {
	n, err := s.stream.Read(p)
	s.ended = s.ended || err == io.EOF
	return n, err
}

// peek returns the n bytes at offset, or as many as there are.
func peek(data *io.SectionReader, offset int64, n int) []byte {
	buf := make([]byte, max(min(int64(n), data.Size()-offset), 0))
	n, _ = data.ReadAt(buf, offset) // the decoder meets the same error and reports it
	return buf[:n]
}
