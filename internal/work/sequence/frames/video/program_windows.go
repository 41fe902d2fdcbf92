package video

import (
	"syscall"

	"golang.org/x/sys/windows"
)

// detached gives the child no console, so none flashes up and Ctrl+C does not reach it.
func detached() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW}
}
