//go:build unix

package video

import "syscall"

// detached keeps the terminal's Ctrl+C from the child, whose early end would look
// like a damaged video. If Kerf is killed, the child ends at its next write.
func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }
