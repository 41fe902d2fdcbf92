package video

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// index lists the frames in the order in which they are shown.
type index struct {
	times []int64 // presentation timestamps, in ticks
	// entries are the frames that decoding can start from (the codec's key frames).
	// There are none unless times rise strictly, and so tell the frames apart.
	entries []int
}

// In these containers and codecs a packet is one frame and has its timestamp, so the
// frames can be listed without decoding them.
var (
	plainContainers = []string{"mov", "matroska"}
	plainCodecs     = []string{"h264", "hevc", "vp9", "av1", "prores", "dnxhd", "mjpeg", "ffv1", "png", "rawvideo"}
)

// probe is what ffprobe says of the first video stream.
type probe struct {
	fields    map[string]string // of the stream and the container
	times     []int64           // of the packets that are shown, in the file's order
	entries   []int64           // those of key frames
	irregular bool              // a packet is corrupt or has no timestamp
	complaint string            // the first error in the log
}

func (v *Video) probe(ctx context.Context, ffprobe string) (*probe, error) {
	cmd := command(ctx, ffprobe, append([]string{"-v", "error", "-select_streams", "V:0", "-of", "compact", "-show_entries",
		"packet=pts,flags:stream=codec_name,width,height,field_order,time_base,avg_frame_rate:format=format_name:library_version=name,major,minor",
	}, v.input()...))
	var log firstLine
	cmd.Stderr = &log
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	p := &probe{fields: map[string]string{}}
	for lines := bufio.NewScanner(out); lines.Scan(); {
		p.read(lines.Text())
	}
	out.Close()
	err = cmd.Wait()
	switch p.complaint = log.text; {
	case err != nil && p.complaint != "":
		return nil, errors.New(v.explain(p.complaint))
	case err != nil:
		return nil, fmt.Errorf("ffprobe failed: %w", err)
	case p.fields["time_base"] == "":
		return nil, errors.New("the file holds no video")
	}
	return p, nil
}

func (p *probe) read(line string) {
	value := func(key string) string {
		_, rest, _ := strings.Cut(line, "|"+key+"=")
		text, _, _ := strings.Cut(rest, "|")
		return text
	}
	switch {
	case strings.HasPrefix(line, "packet|"):
		flags := value("flags")
		time, err := strconv.ParseInt(value("pts"), 10, 64)
		p.irregular = p.irregular || err != nil || strings.Contains(flags, "C")
		if !strings.Contains(flags, "D") { // an edit list has not cut it off
			if p.times = append(p.times, time); strings.Contains(flags, "K") {
				p.entries = append(p.entries, time)
			}
		}
	case strings.HasPrefix(line, "library_version|") && value("name") != "libavformat":
	default:
		for field := range strings.SplitSeq(line, "|") {
			if key, text, ok := strings.Cut(field, "="); ok {
				p.fields[key] = text
			}
		}
	}
}

// number reads a field such as "25" or "30000/1001", or returns 0.
func (p *probe) number(key string) float64 {
	above, below, fraction := strings.Cut(p.fields[key], "/")
	a, _ := strconv.ParseFloat(above, 64)
	if b, _ := strconv.ParseFloat(below, 64); fraction && b != 0 {
		return a / b
	}
	return a
}

// plain reports whether the packets can be taken for the frames. An interlaced
// frame may be two packets.
func (p *probe) plain() bool {
	container, _, _ := strings.Cut(p.fields["format_name"], ",")
	return !p.irregular && p.complaint == "" && len(p.times) > 0 &&
		slices.Contains(plainContainers, container) && slices.Contains(plainCodecs, p.fields["codec_name"]) &&
		slices.Contains([]string{"progressive", "unknown"}, p.fields["field_order"])
}

// list fills in the size and the index: from the packets if they are plain and agree
// with the first frame, and otherwise by decoding every frame.
func (v *Video) list(ctx context.Context, p *probe) error {
	if size := image.Pt(int(p.number("width")), int(p.number("height"))); size != (image.Point{}) {
		if err := imagefile.CheckSize(size); err != nil {
			return err
		}
	}
	// A pixel a frame is written only so that ffmpeg ends if Kerf is killed.
	r, err := v.start(nil, "", image.Pt(1, 1))
	if err != nil {
		return err
	}
	defer r.stop()
	defer context.AfterFunc(ctx, r.kill)()
	go io.Copy(io.Discard, r.pixels) //nolint:errcheck // it ends with the pipe

	var times, entries []int64
	for h := range r.headers {
		if len(times) == 0 {
			v.Size = h.size
			if packets := slices.Sorted(slices.Values(p.times)); p.plain() && packets[0] == h.time && rising(packets) {
				v.index = newIndex(packets, p.entries)
				return nil
			}
		}
		if times = append(times, h.time); h.entry {
			entries = append(entries, h.time)
		}
	}
	switch {
	case len(times) == 0 && r.complaint != "":
		return errors.New(v.explain(r.complaint))
	case len(times) == 0:
		return errors.New("the video has no frame that can be decoded")
	case p.complaint != "" || r.complaint != "":
		v.warn(fmt.Sprintf("%s: the video is truncated or damaged; %d frames can be read", v.path, len(times)))
	}
	v.index = newIndex(times, entries)
	return ctx.Err()
}

func newIndex(times, entries []int64) index {
	x := index{times: times}
	if rising(times) {
		x.entries = []int{0}
		for _, time := range entries {
			i, _ := slices.BinarySearch(times, time)
			x.entries = append(x.entries, i)
		}
		slices.Sort(x.entries)
		x.entries = slices.Compact(x.entries)
	}
	return x
}

func rising(times []int64) bool {
	for i, time := range times {
		if time == noTime || i > 0 && time <= times[i-1] {
			return false
		}
	}
	return true
}

// entryBefore returns the place in entries of the last one at or before a frame, or -1.
func (x index) entryBefore(frame int) int {
	n, _ := slices.BinarySearch(x.entries, frame+1)
	return n - 1
}

// firstLine keeps the first line that is written to it.
type firstLine struct {
	text  string
	ended bool
}

func (w *firstLine) Write(p []byte) (int, error) {
	if !w.ended {
		w.text, _, w.ended = strings.Cut(w.text+string(p), "\n")
	}
	return len(p), nil
}
