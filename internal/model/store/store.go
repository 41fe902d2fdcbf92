// Package store finds a published file of weights on this computer, and checks
// it. It never touches the network.
package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// FolderVariable is the environment variable that names a folder with the file,
// where the caller names none.
const FolderVariable = "KERF_MODEL_DIR"

var (
	// ErrMissing means that no folder was named, and no cache holds the file.
	ErrMissing = errors.New("the model has not been downloaded")
	// ErrDamaged means that a file's size or checksum is not the published one.
	ErrDamaged = errors.New("damaged, or another model")
)

// File is one file of one revision of a repository on Hugging Face.
type File struct {
	Repository, Revision, Name string
	Size                       int64
	SHA256                     string
}

// Encoder is the weights of the pretrained encoder.
var Encoder = File{
	Repository: "facebook/dinov2-small",
	Revision:   "ed25f3a31f01632728cabb09d1542f84ab7b0056",
	Name:       "model.safetensors",
	Size:       88_249_960,
	SHA256:     "ae1e99fcefd534ed978cdeb8326f08030c96e28b7a81ffcbc98a857c84d14be1",
}

// SAM is those of SAM 2.1 tiny.
var SAM = File{
	Repository: "facebook/sam2.1-hiera-tiny",
	Revision:   "de431c4043854a71d8101e17995dfe596bf101a5",
	Name:       "model.safetensors",
	Size:       155_908_064,
	SHA256:     "48c14467e5cf9e51870511feb72c89688e82dd74523142c0538b663e193ac2a7",
}

// Folder returns the folder that the user named: the given one, or else that in
// FolderVariable. It is empty if there is none.
func Folder(given string) string { return cmp.Or(given, os.Getenv(FolderVariable)) }

// Find returns the path of a sound copy. If a Folder is named it looks only
// there. Otherwise it looks in Kerf's cache, and then in that of Hugging Face.
func (f File) Find(folder string) (string, error) {
	if folder = Folder(folder); folder != "" {
		return f.findIn(folder)
	}
	failure := ErrMissing
	if path, err := f.CachePath(); err == nil {
		if err = f.Check(path); err == nil {
			return path, nil
		} else if !errors.Is(err, fs.ErrNotExist) {
			failure = err
		}
	}
	// A fault in another program's cache is not ours to report or to mend.
	for _, path := range f.hubPaths() {
		if f.Check(path) == nil {
			return path, nil
		}
	}
	return "", failure
}

// findIn looks in the folder under the repository's name, and else in the folder itself. As all the files
// have one name, only one can be there. The user may have named that one in place of its folder.
func (f File) findIn(folder string) (string, error) {
	alone := filepath.Join(folder, f.Name)
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		alone, folder = folder, filepath.Dir(folder)
	}
	own := filepath.Join(folder, filepath.Base(f.Repository), f.Name)
	path, err := own, f.Check(own)
	if info, _ := os.Stat(alone); errors.Is(err, fs.ErrNotExist) && info != nil &&
		!slices.ContainsFunc([]File{Encoder, SAM}, func(other File) bool { return other != f && other.Size == info.Size() }) {
		path, err = alone, f.Check(alone)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("there is no %s: it should be the %s of %s", own, f.Name, f.Repository)
	} else if err != nil {
		return "", err
	}
	return path, nil
}

// Missing returns those of the files that Find has no sound copy of.
func Missing(files []File, folder string) []File {
	return slices.DeleteFunc(slices.Clone(files), func(f File) bool {
		_, err := f.Find(folder)
		return err == nil
	})
}

// CachePath returns where a download of the file is kept.
func (f File) CachePath() (string, error) {
	dir, err := cacheFolder()
	if err != nil {
		return "", err
	}
	return filepath.Join(dir, filepath.Base(f.Repository), f.Revision, f.Name), nil
}

func cacheFolder() (string, error) {
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder for the model: %w", err)
	}
	return filepath.Join(dir, "kerf", "models"), nil
}

// hubPaths returns where the huggingface_hub library would keep the file: under
// its revision, and under its checksum, which other revisions may share.
func (f File) hubPaths() []string {
	home, _ := os.UserHomeDir()
	caches := cmp.Or(os.Getenv("XDG_CACHE_HOME"), filepath.Join("~", ".cache"))
	root := cmp.Or(os.Getenv("HF_HOME"), filepath.Join(caches, "huggingface"))
	hub := cmp.Or(os.Getenv("HF_HUB_CACHE"), os.Getenv("HUGGINGFACE_HUB_CACHE"), filepath.Join(root, "hub"))
	if rest, found := strings.CutPrefix(hub, "~"); found {
		hub = home + rest
	}
	dir := filepath.Join(hub, "models--"+strings.ReplaceAll(f.Repository, "/", "--"))
	return []string{filepath.Join(dir, "snapshots", f.Revision, f.Name), filepath.Join(dir, "blobs", f.SHA256)}
}
