// Package download fetches a file of weights from Hugging Face into the user's
// cache. It is the only part of Kerf that uses the network.
package download

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/kerf-cut/kerf/internal/model/store"
)

// ErrOffline means that a download was needed, and the user has forbidden any.
var ErrOffline = errors.New("HF_HUB_OFFLINE is set")

// Progress is told how many of the file's bytes have arrived.
type Progress func(done, total int64)

// Fetch returns the path of a sound copy of the file. It downloads one only if
// file.Find(folder) has none and no folder is named. A download that fails or is
// cancelled resumes at the next call. Progress may be nil, and is called on the
// caller's goroutine, and only if there is a download.
func Fetch(ctx context.Context, file store.File, folder string, progress Progress) (string, error) {
	path, err := file.Find(folder)
	if err == nil || store.Folder(folder) != "" {
		return path, err
	}
	if offline() {
		return "", fmt.Errorf("%w, and %w", err, ErrOffline)
	}
	if progress == nil {
		progress = func(int64, int64) {}
	}
	if path, err = file.CachePath(); err == nil {
		err = fetch(ctx, file, path, progress)
	}
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err != nil {
		return "", fmt.Errorf("cannot download %s: %w", file.Repository, err)
	}
	return path, nil
}

// FetchAll is Fetch for several files, whose progress is that of one download.
func FetchAll(ctx context.Context, files []store.File, folder string, progress Progress) error {
	var before, total int64
	missing := store.Missing(files, folder)
	for _, file := range missing {
		total += file.Size
	}
	for _, file := range missing {
		if _, err := Fetch(ctx, file, folder, func(done, _ int64) {
			if progress != nil {
				progress(before+done, total)
			}
		}); err != nil {
			return err
		}
		before += file.Size
	}
	return nil
}

func offline() bool {
	return slices.Contains([]string{"1", "ON", "YES", "TRUE"}, strings.ToUpper(os.Getenv("HF_HUB_OFFLINE")))
}

func fetch(ctx context.Context, file store.File, path string, progress Progress) error {
	address, err := locate(file)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	t := transfer{address: address, part: path + ".part", size: file.Size, progress: progress}
	lock := flock.New(path + ".lock")
	defer lock.Close()
	if locked, err := t.await(ctx, lock); err != nil {
		return err
	} else if !locked { // so a part of its own, which cannot be resumed
		t.part = path + "." + rand.Text() + ".part"
		defer os.Remove(t.part)
	}
	if file.Check(path) == nil {
		return nil // another process has fetched it
	}

	for {
		inherited := t.held() > 0
		if err := t.complete(ctx); err != nil {
			return err
		}
		err := file.Verify(t.part)
		if err == nil {
			return os.Rename(t.part, path)
		}
		if !errors.Is(err, store.ErrDamaged) {
			return err
		}
		if err := os.Remove(t.part); err != nil {
			return err
		}
		// The fault may lie in what an earlier download left.
		if !inherited {
			return fmt.Errorf("what %s sent is %w: its SHA-256 is not the published one", address.Host, store.ErrDamaged)
		}
	}
}

// await takes the lock, and meanwhile reports the progress of whoever holds it. It reports false where files cannot be locked.
func (t *transfer) await(ctx context.Context, lock *flock.Flock) (locked bool, err error) {
	for {
		if locked, err := lock.TryLock(); locked || err != nil {
			return locked, nil
		}
		t.progress(t.held(), t.size)
		if err := sleep(ctx, 100*time.Millisecond); err != nil {
			return false, err
		}
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
