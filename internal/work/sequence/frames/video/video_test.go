package video

import (
	"bytes"
	"context"
	"errors"
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
)

const (
	clipFrames = 80
	moving     = "testsrc2=size=96x64:rate=25"
)

// encode makes a clip, in which no two frames are alike.
func encode(t *testing.T, name, options string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	args := strings.Fields("-v error -f lavfi -t 3.2 -i " + moving + " " + options)
	testenv.Run(t, "ffmpeg", append(args, "file:"+path)...)
	return path
}

// remux copies a clip's packets into another file.
func remux(t *testing.T, path, before, after string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "again"+filepath.Ext(path))
	args := append(strings.Fields("-v error "+before), "-i", path, "-c", "copy")
	testenv.Run(t, "ffmpeg", append(append(args, strings.Fields(after)...), out)...)
	return out
}

// open also returns the warnings so far.
func open(t *testing.T, path string) (*Video, *[]string) {
	t.Helper()
	var warnings []string
	v, err := Open(t.Context(), path, func(w string) { warnings = append(warnings, w) })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(v.Close)
	return v, &warnings
}

// exact holds frames that are read in every order against one plain decoding of the file.
func exact(t *testing.T, v *Video) {
	t.Helper()
	all := []byte(testenv.Run(t, "ffmpeg", "-v", "quiet", "-i", v.url, v.syncOption, "passthrough", "-pix_fmt", "rgba", "-f", "rawvideo", "-"))
	clearHidden(all)
	n, each := v.Len(), 4*v.Size.X*v.Size.Y
	if len(all) != n*each {
		t.Fatalf("%d frames of %v, but ffmpeg writes %g", n, v.Size, float64(len(all))/float64(each))
	}
	order := rand.New(rand.NewPCG(1, 2)).Perm(n)[:5]
	for i := range n {
		order = append(order, n-1-i, i)
	}
	for _, i := range order {
		img, err := v.Frame(t.Context(), i)
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(img.Pix, all[i*each:][:each]) {
			t.Fatalf("frame %d differs; its pixels are at frame %d", i, bytes.Index(all, img.Pix)/each)
		}
	}
}

func TestPeerFramesAreExact(t *testing.T) {
	const h264 = "-c:v libx264 -pix_fmt yuv420p -g 12 -bf 3 "
	for name, options := range map[string]string{
		"b-frames.mp4":      h264,
		"open-gop.mp4":      h264 + "-x264-params open-gop=1:b-adapt=0",
		"intra-refresh.mp4": h264 + "-bf 0 -x264-params intra-refresh=1",
		"variable.mkv":      h264 + "-vf settb=1/1000,setpts=N*N*2+N*7 -fps_mode passthrough -enc_time_base 1/1000",
		"late-start.mp4":    h264 + "-output_ts_offset 7.3",
		"with-sound.mov":    "-f lavfi -t 4 -i sine " + h264,
		"interlaced.mp4":    h264 + "-flags +ildct+ilme",
		"transport.ts":      h264,
		"no-times.avi":      h264,
		"bare.h264":         h264,
		"hevc.mp4":          "-c:v libx265 -preset ultrafast -pix_fmt yuv420p10le -x265-params keyint=12:log-level=none",
		"odd.webm":          "-vf scale=97:63 -c:v libvpx-vp9 -deadline realtime -g 12",
		"mpeg4.avi":         "-c:v mpeg4 -g 12 -bf 2",
		"mpeg2.mpg":         "-c:v mpeg2video -g 12 -bf 2",
		"animated.gif":      "",
		"-a:b %d 'é'.mkv":   "-c:v ffv1",
	} {
		t.Run(name, func(t *testing.T) {
			v, warnings := open(t, encode(t, name, options))
			if v.Len() != clipFrames || len(*warnings) > 0 {
				t.Errorf("%d frames, and the warnings %q", v.Len(), *warnings)
			}
			if name != "variable.mkv" && (v.Rate < 24.5 || v.Rate > 25.5) {
				t.Errorf("the rate is %g", v.Rate)
			}
			exact(t, v)
		})
	}
}

// Starting ffmpeg costs as much as many frames, so the starts are counted.
func TestPeerFewStarts(t *testing.T) {
	path := encode(t, "a.mp4", "-g 12")
	for name, c := range map[string]struct {
		frame func(step int) int
		most  int
	}{
		"forwards":     {func(n int) int { return n }, 1},
		"backwards":    {func(n int) int { return clipFrames - 1 - n }, 4},
		"out of order": {func(n int) int { return n ^ 1 }, 2},
		"two in turn":  {func(n int) int { return n/2 + n%2*clipFrames/2 }, 2},
		"outwards":     {func(n int) int { return []int{clipFrames/2 + n/2, clipFrames/2 - 1 - n/2}[n%2] }, 3},
		"inwards":      {func(n int) int { return []int{n / 2, clipFrames - 1 - n/2}[n%2] }, 4},
	} {
		v, _ := open(t, path)
		before := v.starts
		for n := range clipFrames {
			if _, err := v.Frame(t.Context(), c.frame(n)); err != nil {
				t.Fatal(err)
			}
		}
		if starts := v.starts - before; starts > c.most {
			t.Errorf("%s: %d starts, want at most %d", name, starts, c.most)
		}
	}
}

func TestPeerTrimmedByEditList(t *testing.T) {
	v, _ := open(t, remux(t, encode(t, "a.mp4", "-g 30"), "-ss 0.4", ""))
	if v.Len() != clipFrames-10 {
		t.Errorf("%d frames", v.Len())
	}
	exact(t, v)
}

func TestPeerPhoneVideoIsUpright(t *testing.T) {
	path := encode(t, "a.mp4", "-g 12")
	data, _ := os.ReadFile(path)
	// The track's matrix, in 16.16 fixed point, becomes a quarter turn.
	matrix := data[bytes.LastIndex(data, []byte("tkhd"))+44:]
	copy(matrix, "\x00\x00\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\xff\xff\x00\x00\x00\x00\x00\x00")
	write(t, path, data)
	v, _ := open(t, path)
	if v.Size != image.Pt(64, 96) {
		t.Errorf("the size is %v", v.Size)
	}
	exact(t, v)
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func truncate(t *testing.T, path string) string {
	data, _ := os.ReadFile(path)
	write(t, path, data[:len(data)*2/3])
	return path
}

func TestPeerTruncated(t *testing.T) {
	for name, options := range map[string]string{"a.mp4": "-g 12 -movflags faststart", "a.mkv": "-g 12"} {
		v, warnings := open(t, truncate(t, encode(t, name, options)))
		if v.Len() >= clipFrames || len(*warnings) != 1 || !strings.Contains((*warnings)[0], name+": the video is truncated") {
			t.Errorf("%s: %d frames, and the warnings %q", name, v.Len(), *warnings)
		}
		exact(t, v)
	}
}

func TestPeerChangeOfSize(t *testing.T) {
	first, _ := os.ReadFile(encode(t, "a.h264", "-pix_fmt yuv420p"))
	second, _ := os.ReadFile(encode(t, "b.h264", "-pix_fmt yuv420p -s 64x48"))
	path := filepath.Join(t.TempDir(), "joined.h264")
	write(t, path, append(first, second...))
	v, _ := open(t, path)
	if _, err := v.Frame(t.Context(), clipFrames); err == nil || !strings.Contains(err.Error(), "joined.h264, frame 80: the frame is 64×48") {
		t.Errorf("got %v", err)
	}
}

func TestPeerDamageInTheMiddle(t *testing.T) {
	path := encode(t, "a.mp4", "-pix_fmt yuv420p -g 12")
	sound, _ := open(t, path)
	want, err := sound.Frame(t.Context(), clipFrames-1)
	if err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	clear(data[len(data)/2:][:len(data)/20])
	write(t, path, data)
	v, warnings := open(t, path)
	var last *image.NRGBA
	for i := range v.Len() {
		if last, err = v.Frame(t.Context(), i); err != nil {
			*warnings = append(*warnings, err.Error())
		}
	}
	if len(*warnings) == 0 || !strings.HasPrefix((*warnings)[0], path) || last == nil || !bytes.Equal(last.Pix, want.Pix) {
		t.Errorf("the last frame is not as it was, or the messages are amiss: %q", *warnings)
	}
	t.Log(v.Len(), *warnings)
}

func TestPeerRefusals(t *testing.T) {
	clip := encode(t, "a.ts", "")
	beside := func(name, text string) string {
		path := filepath.Join(filepath.Dir(clip), name)
		write(t, path, []byte(text))
		return path
	}
	for path, want := range map[string]string{
		truncate(t, encode(t, "a.mp4", "")):                                                         "truncated",
		encode(t, "sound.mkv", "-f lavfi -t 1 -i sine -map 1"):                                      "holds no video",
		beside("notes", "words\n"):                                                                  "not a video",
		beside("script.mp4", "ffconcat version 1.0\nfile a.ts\n"):                                   "not a video",
		beside("list.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:4\n#EXTINF:3,\na.ts\n#EXT-X-ENDLIST\n"): "not a video",
	} {
		if _, err := Open(t.Context(), path, nil); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

func TestPeerGoesOnAfterCancelling(t *testing.T) {
	v, _ := open(t, encode(t, "a.mp4", "-g 12"))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for i := range 8 {
		if _, err := v.Frame(ctx, 9*i); !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v", err)
		}
	}
	exact(t, v)
}

func TestWithoutFFmpeg(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := find("ffmpeg"); err == nil {
		t.Skip("ffmpeg is where it is looked for beside the PATH")
	}
	_, err := Open(t.Context(), "clip.mp4", nil)
	if !errors.Is(err, ErrNoFFmpeg) || !strings.Contains(err.Error(), "install ffmpeg") || !strings.HasPrefix(err.Error(), "clip.mp4: ") {
		t.Errorf("got %v", err)
	}
}
