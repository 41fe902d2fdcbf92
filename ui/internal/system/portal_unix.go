//go:build !windows && !darwin

package system

import (
	"context"
	"errors"
	"net/url"

	"github.com/godbus/dbus/v5"
)

// The XDG desktop portal shows GNOME's, KDE's or another desktop's own dialog.
// It is called directly, since the portal package that Fyne brings turns a "+"
// in a file's name into a space.
const (
	portalName    = "org.freedesktop.portal.Desktop"
	portalPath    = "/org/freedesktop/portal/desktop"
	portalRequest = "org.freedesktop.portal.Request"
)

// Choose returns the path that the user picks, or "" for none. An error means
// that the system has no dialog to offer.
func Choose(ctx context.Context, c Choice) (string, error) {
	bus, err := dbus.SessionBusPrivateNoAutoStartup(dbus.WithContext(ctx))
	if err != nil {
		return "", err
	}
	defer bus.Close() // which also closes a dialog that is still open
	if err := bus.Auth(nil); err != nil {
		return "", err
	}
	if err := errors.Join(bus.Hello(), bus.AddMatchSignal(dbus.WithMatchInterface(portalRequest))); err != nil {
		return "", err
	}
	signals := make(chan *dbus.Signal, 8)
	bus.Signal(signals)
	options := map[string]dbus.Variant{"directory": dbus.MakeVariant(c.Folder), "current_folder": dbus.MakeVariant([]byte(c.Start + "\x00"))}
	var request dbus.ObjectPath
	err = bus.Object(portalName, portalPath).CallWithContext(ctx, "org.freedesktop.portal.FileChooser.OpenFile", 0, "", c.Title, options).Store(&request)
	if err != nil {
		return "", err
	}
	for signal := range signals {
		if signal.Path == request {
			return chosen(signal)
		}
	}
	return "", errors.New("the session's bus has closed")
}

func chosen(response *dbus.Signal) (string, error) {
	const cancelled = 1
	var status uint32
	var results map[string]dbus.Variant
	if err := dbus.Store(response.Body, &status, &results); err != nil || status == cancelled {
		return "", err
	}
	uris, _ := results["uris"].Value().([]string)
	if len(uris) == 0 {
		return "", errors.New("the portal named no file")
	}
	uri, err := url.Parse(uris[0])
	if err != nil {
		return "", err
	}
	return uri.Path, nil
}
