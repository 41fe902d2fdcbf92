package download

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/kerf-cut/kerf/internal/model/store"
)

// tries is how many requests in a row may bring nothing new.
const tries = 3

// longestWait is the most that a server may ask to be left alone for.
const longestWait = 5 * time.Minute

var (
	// patience is how long a server may stay silent.
	patience = 30 * time.Second
	// pause comes between two requests.
	pause = time.Second
)

// locate returns the file's address, on the mirror in HF_ENDPOINT if there is one.
func locate(file store.File) (*url.URL, error) {
	hub, err := url.Parse(cmp.Or(strings.TrimSpace(os.Getenv("HF_ENDPOINT")), "https://huggingface.co"))
	if err != nil || hub.Host == "" || hub.Scheme != "http" && hub.Scheme != "https" {
		return nil, errors.New("HF_ENDPOINT must be an address that starts with https:// or http://")
	}
	return hub.JoinPath(file.Repository, "resolve", file.Revision, file.Name), nil
}

// transfer brings size bytes from address into the file part.
type transfer struct {
	address  *url.URL
	part     string
	size     int64
	progress Progress
}

// transient marks a failure that another request may get past.
type transient struct {
	error
	wait time.Duration // that the server asked for
}

// held returns how many bytes have arrived.
func (t *transfer) held() int64 {
	info, err := os.Stat(t.part)
	if err != nil {
		return 0
	}
	return min(info.Size(), t.size)
}

func (t *transfer) complete(ctx context.Context) error {
	for most, failures := t.held(), 0; t.held() < t.size; {
		err := t.request(ctx)
		failure, again := errors.AsType[transient](err)
		if !again {
			return err
		} else if failure.wait > longestWait {
			return fmt.Errorf("%w, and to try again in %v", err, failure.wait.Round(time.Second))
		}
		if failures++; t.held() > most {
			most, failures = t.held(), 0
		}
		if failures == tries {
			return err
		}
		if err := sleep(ctx, max(pause, failure.wait)); err != nil {
			return err
		}
	}
	return nil
}

// request asks once for the rest of the file.
func (t *transfer) request(ctx context.Context) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(patience, func() { cancel(fmt.Errorf("no answer for %v", patience)) })
	defer watchdog.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, t.address.String(), nil)
	if err != nil {
		return err
	}
	request.Header.Set("User-Agent", "kerf")
	request.Header.Set("Accept-Encoding", "identity")
	if token := strings.TrimSpace(os.Getenv("HF_TOKEN")); token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	held := t.held()
	if held > 0 {
		request.Header.Set("Range", fmt.Sprintf("bytes=%d-", held))
	}
	t.progress(held, t.size)
	response, err := client.Do(request)
	if err != nil {
		if e, ok := errors.AsType[*url.Error](err); ok {
			err = e.Err // a redirect's signed address would fill the screen
		}
		return transient{error: fmt.Errorf("cannot reach %s: %w", t.address.Host, cmp.Or(context.Cause(ctx), err))}
	}
	defer response.Body.Close()
	start, err := t.start(response, held)
	if err != nil {
		return err
	}
	return t.receive(start, func(buffer []byte) (int, error) {
		watchdog.Reset(patience)
		n, err := response.Body.Read(buffer)
		if err != nil {
			err = cmp.Or(context.Cause(ctx), err)
		}
		return n, err
	})
}

// start returns where in the file the body of a response starts.
func (t *transfer) start(response *http.Response, held int64) (int64, error) {
	switch code := response.StatusCode; {
	case code == http.StatusOK && (response.ContentLength < 0 || response.ContentLength == t.size):
		return 0, nil
	case code == http.StatusPartialContent && response.Header.Get("Content-Range") == fmt.Sprintf("bytes %d-%d/%d", held, t.size-1, t.size):
		return held, nil
	case code == http.StatusOK || code == http.StatusPartialContent:
		return 0, fmt.Errorf("%s sent something other than the %d bytes of the file, perhaps a page to sign in on", t.address.Host, t.size)
	}
	err := fmt.Errorf("%s answered %d %s", t.address.Redacted(), response.StatusCode, http.StatusText(response.StatusCode))
	if response.StatusCode >= http.StatusInternalServerError || response.StatusCode == http.StatusTooManyRequests || response.StatusCode == http.StatusRequestTimeout {
		err = transient{err, retryAfter(response.Header.Get("Retry-After"))}
	}
	return 0, err
}

// retryAfter reads that header, which holds seconds or a date.
func retryAfter(value string) time.Duration {
	if date, err := http.ParseTime(value); err == nil {
		return time.Until(date)
	}
	seconds, _ := strconv.ParseUint(value, 10, 32)
	return time.Duration(seconds) * time.Second
}

// client follows HTTPS_PROXY, HTTP_PROXY and NO_PROXY. Go's own would pass a token on to the endpoint's subdomains, and to its other ports.
var client = &http.Client{CheckRedirect: func(next *http.Request, via []*http.Request) error {
	if first := via[0].URL; next.URL.Host != first.Host || next.URL.Scheme != first.Scheme {
		next.Header.Del("Authorization")
	}
	if len(via) >= 10 {
		return errors.New("too many redirects")
	}
	return nil
}}

// receive writes what read gives into the part from done on, up to its size.
func (t *transfer) receive(done int64, read func([]byte) (int, error)) error {
	part, err := os.OpenFile(t.part, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	defer part.Close()
	if err := part.Truncate(done); err != nil {
		return err
	}
	buffer := make([]byte, 1<<18)
	for done < t.size {
		n, broken := read(buffer[:min(int64(len(buffer)), t.size-done)])
		if _, err := part.WriteAt(buffer[:n], done); err != nil {
			return err
		}
		done += int64(n)
		t.progress(done, t.size)
		if errors.Is(broken, io.EOF) {
			broken = io.ErrUnexpectedEOF
		}
		if broken != nil && done < t.size {
			return transient{error: fmt.Errorf("the connection to %s broke after %d of %d bytes: %w", t.address.Host, done, t.size, broken)}
		}
	}
	return part.Sync()
}
