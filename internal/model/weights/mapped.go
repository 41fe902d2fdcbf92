package weights

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"

	"github.com/edsrzf/mmap-go"

	"github.com/kerf-cut/kerf/internal/model/tensor"
)

// ErrChanged means that a file was written to while it was mapped.
var ErrChanged = errors.New("the file changed while it was in use")

// File is a safetensors file mapped into memory, so that only what is used is
// read, and processes share it. Its tensors may be touched only within Use. It
// is unmapped once it is unreachable.
type File struct {
	*Set
	file *os.File
	info fs.FileInfo
}

// Map maps the file at path. Errors name it.
func Map(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f := &File{file: file}
	if err := f.load(); err != nil {
		_ = file.Close()
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return f, nil
}

func (f *File) load() (err error) {
	if f.info, err = f.file.Stat(); err != nil {
		return err
	}
	data, err := mmap.Map(f.file, mmap.RDONLY, 0)
	if err != nil {
		return err
	}
	runtime.AddCleanup(f, func(data mmap.MMap) { _ = data.Unmap() }, data)
	fault := tensor.Guard(func() { f.Set, err = Parse(data) })
	return errors.Join(fault, err)
}

// Use runs body, and returns an error in place of a crash or a wrong result if
// the file has been cut short or overwritten.
func (f *File) Use(body func()) error {
	err := tensor.Guard(body)
	if !f.Same(f.file.Stat()) {
		err = ErrChanged
	}
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", f.file.Name(), err)
	}
	return nil
}

// Same reports whether the result of a Stat describes the file as it was mapped.
func (f *File) Same(now fs.FileInfo, err error) bool {
	return err == nil && os.SameFile(now, f.info) && now.Size() == f.info.Size() && now.ModTime().Equal(f.info.ModTime())
}
