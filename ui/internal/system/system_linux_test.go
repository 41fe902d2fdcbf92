package system

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/godbus/dbus/v5"
)

// A mockPortal answers each request with its title as the file's address.
type mockPortal struct{ bus *dbus.Conn }

func (m mockPortal) OpenFile(_, title string, _ map[string]dbus.Variant) (dbus.ObjectPath, *dbus.Error) {
	status, results := uint32(1), map[string]dbus.Variant{}
	if title != "" {
		status, results["uris"] = 0, dbus.MakeVariant([]string{title})
	}
	if err := m.bus.Emit("/request", portalRequest+".Response", status, results); err != nil {
		return "", dbus.MakeFailedError(err)
	}
	return "/request", nil
}

// privateBus starts a bus of the test's own, which can start no service.
func privateBus(t *testing.T) *dbus.Conn {
	dir := t.TempDir()
	config := filepath.Join(dir, "bus.conf")
	text := `<busconfig><listen>unix:dir=` + dir + `</listen><policy context="default">` +
		`<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`
	daemon := exec.CommandContext(t.Context(), "dbus-daemon", "--nofork", "--print-address", "--config-file", config)
	out, err := daemon.StdoutPipe()
	if err := errors.Join(err, os.WriteFile(config, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
	if err := daemon.Start(); err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { _ = daemon.Wait() }) // it reports the kill
	address, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", strings.TrimSpace(address))
	bus, err := dbus.Connect(strings.TrimSpace(address), dbus.WithContext(t.Context()))
	if err != nil {
		t.Fatal(err)
	}
	return bus
}

func TestThePortalsAnswerIsAPath(t *testing.T) {
	bus := privateBus(t)
	if _, err := Choose(t.Context(), Choice{}); err == nil {
		t.Error("no error without a portal")
	}
	_, err := bus.RequestName(portalName, 0)
	if err := errors.Join(err, bus.Export(mockPortal{bus}, portalPath, "org.freedesktop.portal.FileChooser")); err != nil {
		t.Fatal(err)
	}
	for uri, want := range map[string]string{"file:///photos/a+b%20%23%C3%A9.jpg": "/photos/a+b #é.jpg", "": ""} {
		if got, err := Choose(t.Context(), Choice{Title: uri}); got != want || err != nil {
			t.Errorf("%q: got %q, %v", uri, got, err)
		}
	}
}

func TestAMissingClipboardProgramIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for display, want := range map[string]string{"": "xclip", "wayland-0": "wl-clipboard"} {
		t.Setenv("WAYLAND_DISPLAY", display)
		if err := (Clipboard{}).Copy(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
