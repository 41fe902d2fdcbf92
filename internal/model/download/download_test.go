package download

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/kerf-cut/kerf/internal/model/store"
)

var (
	content = bytes.Repeat([]byte("0123456789abcdefg"), 1000)
	file    = store.File{
		Repository: "maker/net", Revision: "abc", Name: "model.safetensors",
		Size: int64(len(content)), SHA256: fmt.Sprintf("%x", sha256.Sum256(content)),
	}
)

// hub is a mirror that answers with each of its handlers in turn, and then
// keeps to the last.
type hub struct {
	url, path string // of the mirror, and of the file in the cache
	mu        sync.Mutex
	ranges    []string
}

// newHub also gives the test empty caches.
func newHub(t *testing.T, handlers ...http.HandlerFunc) *hub {
	h := &hub{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/mirror/maker/net/resolve/abc/model.safetensors" {
			t.Errorf("a request for %s", r.URL)
		}
		h.mu.Lock()
		handler := handlers[min(len(h.ranges), len(handlers)-1)]
		h.ranges = append(h.ranges, r.Header.Get("Range"))
		h.mu.Unlock()
		handler(w, r)
	}))
	t.Cleanup(server.Close)
	home := t.TempDir()
	for name, value := range map[string]string{
		"HOME": home, "XDG_CACHE_HOME": home, "LocalAppData": home, "HF_HUB_CACHE": home,
		"HF_ENDPOINT": server.URL + "/mirror/", "HF_HUB_OFFLINE": "0", store.FolderVariable: "", "HF_TOKEN": "",
	} {
		t.Setenv(name, value)
	}
	pause, patience = 0, time.Minute
	h.url = server.URL
	h.path, _ = file.CachePath()
	return h
}

func (h *hub) expectRequests(t *testing.T, ranges ...string) {
	t.Helper()
	h.mu.Lock()
	defer h.mu.Unlock()
	if !slices.Equal(h.ranges, ranges) {
		t.Errorf("the requests asked for %q, want %q", h.ranges, ranges)
	}
}

func (h *hub) expectFetch(t *testing.T) {
	t.Helper()
	path, err := Fetch(t.Context(), file, "", nil)
	if got, _ := os.ReadFile(path); err != nil || path != h.path || !bytes.Equal(got, content) {
		t.Errorf("got %d bytes in %q, %v", len(got), path, err)
	}
}

func (h *hub) leave(t *testing.T, suffix string, data []byte) {
	if err := errors.Join(os.MkdirAll(filepath.Dir(h.path), 0o777), os.WriteFile(h.path+suffix, data, 0o666)); err != nil {
		t.Fatal(err)
	}
}

func serving(data []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
	}
}

func status(code int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
}

// breaking sends the first 5000 bytes, whatever was asked.
func breaking(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Length", fmt.Sprint(len(content)))
	_, _ = w.Write(content[:5000])
	_ = http.NewResponseController(w).Flush()
}

func stalling(w http.ResponseWriter, r *http.Request) {
	breaking(w, r)
	<-r.Context().Done()
}

func TestFetchDownloadsOnce(t *testing.T) {
	h := newHub(t, serving(content))
	var steps []int64
	if _, err := Fetch(t.Context(), file, "", func(done, total int64) { steps = append(steps, 100*done/total) }); err != nil {
		t.Fatal(err)
	}
	if !slices.IsSorted(steps) || steps[0] != 0 || steps[len(steps)-1] != 100 {
		t.Errorf("the progress was %v", steps)
	}
	t.Setenv("HF_HUB_OFFLINE", "1")
	h.expectFetch(t)
	h.expectRequests(t, "")
}

func TestFetchResumesWithinOneCall(t *testing.T) {
	redirect := func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, r.URL.Path+"?signed", http.StatusFound)
	}
	h := newHub(t, breaking, status(http.StatusBadGateway), redirect, serving(content))
	h.expectFetch(t)
	h.expectRequests(t, "", "bytes=5000-", "bytes=5000-", "bytes=5000-")
}

func TestACancelledFetchResumes(t *testing.T) {
	h := newHub(t, stalling, serving(content))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Fetch(ctx, file, "", func(done, _ int64) {
		if done == 5000 {
			cancel()
		}
	})
	if _, missing := file.Find(""); !errors.Is(err, context.Canceled) || !errors.Is(missing, store.ErrMissing) {
		t.Errorf("got %v, and then %v", err, missing)
	}
	h.expectFetch(t)
	h.expectRequests(t, "", "bytes=5000-")
}

func TestFetchMendsWhatWasLeft(t *testing.T) {
	whole := func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(content) }
	for name, c := range map[string]struct {
		suffix  string
		left    []byte
		handler http.HandlerFunc
		ranges  []string
	}{
		"a whole part":            {".part", content, serving(content), nil},
		"a wrong part":            {".part", content[1:8], serving(content), []string{"bytes=7-", ""}},
		"too long a part":         {".part", slices.Concat(content, content), serving(content), []string{""}},
		"a server without ranges": {".part", content[:7], whole, []string{"bytes=7-"}},
		"a truncated file":        {"", content[:7], serving(content), []string{""}},
	} {
		t.Run(name, func(t *testing.T) {
			h := newHub(t, c.handler)
			h.leave(t, c.suffix, c.left)
			h.expectFetch(t)
			h.expectRequests(t, c.ranges...)
		})
	}
}

func TestAFailureSaysWhy(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"404 Not Found":           status(http.StatusNotFound),
		"503 Service Unavailable": status(http.StatusServiceUnavailable),
		"sign in":                 serving([]byte("<html>")),
		"SHA-256":                 serving(bytes.ToUpper(content)),
		"broke after 5000":        breaking,
		"no answer":               stalling,
		"cannot reach":            func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
	} {
		t.Run(want, func(t *testing.T) {
			h := newHub(t, handler)
			if want == "no answer" {
				patience = 50 * time.Millisecond
			}
			_, err := Fetch(t.Context(), file, "", nil)
			if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), file.Repository) {
				t.Errorf("got %v", err)
			}
			if _, err := os.Stat(h.path); err == nil {
				t.Error("a file was left in the cache")
			}
		})
	}
}

func TestFetchWaitsAsItIsTold(t *testing.T) {
	busy := func(code int, after string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", after)
			w.WriteHeader(code)
		}
	}
	h, start := newHub(t, busy(http.StatusRequestTimeout, ""), busy(http.StatusTooManyRequests, "1"), serving(content)), time.Now()
	if h.expectFetch(t); time.Since(start) < time.Second {
		t.Errorf("it asked again after %v", time.Since(start))
	}
	for _, after := range []string{"7200", "99999999999999999999", time.Now().Add(time.Hour).UTC().Format(http.TimeFormat)} {
		h = newHub(t, busy(http.StatusServiceUnavailable, after))
		if _, err := Fetch(t.Context(), file, "", nil); err == nil || !strings.Contains(err.Error(), "try again in") {
			t.Errorf("told to wait %s, it gave %v", after, err)
		}
		h.expectRequests(t, "")
	}
}

func TestTheTokenGoesOnlyToTheEndpoint(t *testing.T) {
	expect := func(want string, then http.HandlerFunc) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			if got := r.Header.Get("Authorization"); got != want {
				t.Errorf("%s got the authorization %q, want %q", r.Host, got, want)
			}
			then(w, r)
		}
	}
	storage := httptest.NewServer(expect("", serving(content)))
	defer storage.Close()
	h := newHub(t, expect("Bearer abc", http.RedirectHandler(storage.URL, http.StatusFound).ServeHTTP))
	t.Setenv("HF_TOKEN", "abc\n")
	h.expectFetch(t)
}

func TestFetchWorksWhereFilesCannotBeLocked(t *testing.T) {
	h := newHub(t, breaking, serving(content))
	h.leave(t, ".part", content[:7]) // perhaps another process's
	if err := os.Mkdir(h.path+".lock", 0o777); err != nil {
		t.Fatal(err)
	}
	h.expectFetch(t)
	h.expectRequests(t, "", "bytes=5000-")
	if left, _ := filepath.Glob(h.path + "*.part"); len(left) != 1 {
		t.Errorf("the parts left are %q", left)
	}
}

func TestFetchAllCountsOnlyWhatIsMissing(t *testing.T) {
	h, there := newHub(t, serving(content)), file
	there.Revision = "old"
	h.path, _ = there.CachePath()
	h.leave(t, "", content)
	var last [2]int64
	if err := FetchAll(t.Context(), []store.File{there, file}, "", func(done, total int64) { last = [2]int64{done, total} }); err != nil || last != [2]int64{file.Size, file.Size} {
		t.Errorf("it ended at %v with %v", last, err)
	}
}

func TestFetchStaysOffTheNetwork(t *testing.T) {
	h := newHub(t, serving(content))
	if _, err := Fetch(t.Context(), file, t.TempDir(), nil); err == nil {
		t.Error("an empty folder was accepted")
	}
	t.Setenv("HF_HUB_OFFLINE", "true")
	if _, err := Fetch(t.Context(), file, "", nil); !errors.Is(err, ErrOffline) || !errors.Is(err, store.ErrMissing) {
		t.Errorf("offline: %v", err)
	}
	t.Setenv("HF_HUB_OFFLINE", "")
	t.Setenv("HF_ENDPOINT", strings.TrimPrefix(h.url, "http://"))
	if _, err := Fetch(t.Context(), file, "", nil); err == nil || !strings.Contains(err.Error(), "HF_ENDPOINT") {
		t.Errorf("an endpoint with no scheme: %v", err)
	}
	h.expectRequests(t)
}

// Proxies are read once in a process, so this test runs itself again.
func TestProcessesShareOneDownloadThroughAProxy(t *testing.T) {
	const child = "KERF_TEST_FETCH"
	if os.Getenv(child) != "" {
		if _, err := Fetch(t.Context(), file, "", nil); err != nil {
			t.Fatal(err)
		}
		return
	}
	h := newHub(t, func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(200 * time.Millisecond)
		serving(content)(w, r)
	})
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
			cmd.Env = append(os.Environ(), child+"=1", "HF_ENDPOINT=http://hub.invalid/mirror", "HTTP_PROXY="+h.url, "NO_PROXY=", "no_proxy=")
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Errorf("%v: %s", err, out)
			}
		})
	}
	wg.Wait()
	h.expectFetch(t)
	h.expectRequests(t, "")
}
