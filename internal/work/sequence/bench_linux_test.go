package sequence

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
)

// BenchmarkLongSequence reports the peak resident memory and the rate of a whole job
// at 854×480, from one key frame. Each job is a process of its own, since a peak
// cannot be reset. A video's leaves out ffmpeg's.
func BenchmarkLongSequence(b *testing.B) {
	const childFrames = "KERF_TEST_LONG_FRAMES"
	if path := os.Getenv(childFrames); path != "" {
		s, err := frames.Open(b.Context(), path)
		must(b, err)
		defer s.Close()
		j := job(b.TempDir())
		j.Last = s.Len() - 1
		_, err = j.Run(b.Context(), s)
		status, errStatus := os.ReadFile("/proc/self/status")
		must(b, err, errStatus)
		fmt.Printf("%s", status)
		return
	}
	self, err := os.Executable()
	must(b, err)
	for _, kind := range []string{"folder", "video"} {
		for _, n := range []int{200, 2000} {
			b.Run(fmt.Sprint(kind, "-", n), func(b *testing.B) {
				b.Chdir(b.TempDir())
				path := longSequence(b, kind, n)
				peak := 0
				for b.Loop() {
					child := exec.Command(self, "-test.run=^$", "-test.bench=^BenchmarkLongSequence$", "-test.benchtime=1x")
					child.Env = append(os.Environ(), childFrames+"="+path)
					out, err := child.Output()
					if err != nil {
						b.Fatalf("%v\n%s", err, out)
					}
					peak, _ = strconv.Atoi(string(regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(out)[1]))
				}
				b.ReportMetric(float64(peak)*1024/1e6, "peak-MB")
				b.ReportMetric(float64(n*b.N)/b.Elapsed().Seconds(), "frames/s")
			})
		}
	}
}

// longSequence repeats one swing of the discs, and returns the path of the frames.
func longSequence(b *testing.B, kind string, n int) string {
	const period = 50
	path := func(i int) string { return filepath.Join("frames", fmt.Sprintf("%05d.jpg", i)) }
	must(b, os.Mkdir("frames", 0o777))
	for i := range n {
		if i >= period {
			must(b, os.Link(path(i%period), path(i)))
			continue
		}
		img, truth := draw(image.Pt(854, 480), i)
		var file bytes.Buffer
		must(b, jpeg.Encode(&file, img, nil))
		if must(b, os.WriteFile(path(i), file.Bytes(), 0o666)); i == 0 {
			save(b, "keys/0.png", truth)
		}
	}
	if kind == "folder" {
		return "frames"
	}
	if err := exec.Command("ffmpeg", "-i", "frames/%05d.jpg", "-preset", "veryfast", "-pix_fmt", "yuv420p", "clip.mp4").Run(); err != nil {
		b.Skip("ffmpeg cannot make the video: ", err)
	}
	return "clip.mp4"
}
