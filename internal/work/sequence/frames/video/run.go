package video

import (
	"bufio"
	"context"
	"fmt"
	"image"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// noTime is the timestamp of a frame that has none.
const noTime = math.MinInt64

// header is what ffmpeg logs of a frame that it has decoded.
type header struct {
	time    int64
	size    image.Point
	entry   bool
	corrupt bool
}

// A run is one ffmpeg, which decodes forwards. It logs a header for each frame
// before it writes the pixels, so no frame is taken on trust for another.
type run struct {
	headers   chan header
	complaint string // the first error in the log; read it once headers is closed
	pixels    io.Reader
	kill      func()
	wait      func() error

	from int64   // the timestamp before which frames are logged but not written
	next int     // the frame that is due
	held *header // read, but of a later frame than was due
}

// start runs ffmpeg with the options that seek. Frames that pass the filter, which
// is empty or ends in a comma, are written at the given size.
func (v *Video) start(seek []string, filter string, size image.Point) (*run, error) {
	ctx, kill := context.WithCancel(v.life)
	cmd := command(ctx, v.ffmpeg, slices.Concat(
		[]string{"-nostdin", "-hide_banner", "-nostats", "-loglevel", "repeat+level+info", "-copyts"}, seek, v.input(),
		[]string{"-map", "0:V:0", v.syncOption, "passthrough",
			"-vf", fmt.Sprintf("showinfo=checksum=0,%sscale=%d:%d", filter, size.X, size.Y),
			"-threads", "1", "-pix_fmt", "rgba", "-f", "rawvideo", "-flush_packets", "1", "pipe:1"}))
	r := &run{headers: make(chan header, 1024), kill: kill, wait: cmd.Wait, from: noTime}
	log, err := cmd.StderrPipe()
	if err == nil {
		r.pixels, err = cmd.StdoutPipe()
	}
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		kill()
		return nil, err
	}
	v.starts++
	go r.follow(log)
	return r, nil
}

// The line starts with the filter's name, which a title in the file's metadata cannot.
var headerLine = regexp.MustCompile(`^\[Parsed_showinfo[^\]]*\] \[info\] n: *\d+ pts: *(\S+) .* s:(\d+)x(\d+) .*iskey:(\d)`)

func (r *run) follow(log io.Reader) {
	defer close(r.headers)
	lines, corrupt := bufio.NewReader(log), false
	for {
		line, err := lines.ReadString('\n')
		if m := headerLine.FindStringSubmatch(line); m != nil {
			h := header{time: noTime, entry: m[4] == "1", corrupt: corrupt}
			if time, err := strconv.ParseInt(m[1], 10, 64); err == nil {
				h.time = time
			}
			h.size.X, _ = strconv.Atoi(m[2])
			h.size.Y, _ = strconv.Atoi(m[3])
			r.headers <- h
			corrupt = false
		} else if strings.Contains(line, "corrupt decoded frame") {
			corrupt = true
		} else if r.complaint == "" && (strings.Contains(line, "[error] ") || strings.Contains(line, "[fatal] ")) {
			r.complaint = line
		}
		if err != nil {
			return
		}
	}
}

// stop ends the process and waits for it.
func (r *run) stop() {
	r.kill()
	for range r.headers {
	}
	_ = r.wait() // it was killed
}
