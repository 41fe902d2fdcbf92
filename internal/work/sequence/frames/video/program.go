package video

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
)

// ErrNoFFmpeg says that ffmpeg, or the ffprobe that comes with it, is not installed.
var ErrNoFFmpeg = errors.New("reading a video needs ffmpeg")

// containers are the formats that hold their own frames. Playlists and scripts,
// which name other files and addresses, are not among them.
const containers = "mov,matroska,avi,mpegts,mpeg,flv,asf,ogg,mxf,nut,dv,rm,ivf,cine,ser," +
	"gif,apng,yuv4mpegpipe,h264,hevc,obu,mpegvideo,m4v,mjpeg"

// find returns the path of one of FFmpeg's programs.
func find(program string) (string, error) {
	places, install := []string{""}, `your package manager, as in "sudo apt install ffmpeg"`
	switch runtime.GOOS {
	case "darwin": // an app that the Finder starts lacks the shell's PATH
		places, install = append(places, "/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin"), `"brew install ffmpeg"`
	case "windows":
		install = `"winget install ffmpeg"`
	}
	for _, dir := range places {
		if path, err := exec.LookPath(filepath.Join(dir, program)); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%w (found no %s on the PATH): install it with %s, or give a folder of frames", ErrNoFFmpeg, program, install)
}

// input returns the arguments that let a program open the video and nothing else,
// whatever its name looks like.
func (v *Video) input() []string {
	return []string{"-protocol_whitelist", "file", "-format_whitelist", containers, "-i", v.url}
}

func fileURL(path string) string { return "file:" + files.Absolute(path) }

func command(ctx context.Context, program string, args []string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = append(cmd.Environ(), "AV_LOG_FORCE_NOCOLOR=1")
	cmd.SysProcAttr = detached()
	return cmd
}

var logPrefix = regexp.MustCompile(`^(\[[^\]]*\] )+`)

// explain restates a line of FFmpeg's log for the user.
func (v *Video) explain(line string) string {
	switch {
	case strings.Contains(line, "moov atom not found"):
		return "the video is truncated and lacks its index: copy or download it again"
	case strings.Contains(line, "not on whitelist"), strings.Contains(line, "Invalid data found"):
		return "not a video that Kerf reads, or a damaged one"
	}
	return "ffmpeg says: " + strings.TrimPrefix(logPrefix.ReplaceAllString(strings.TrimSpace(line), ""), v.url+": ")
}
