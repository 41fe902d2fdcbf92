package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

var (
	iconBox = pathIcon("box", "M2 3h5v5H2z M17 3h5v5h-5z M2 16h5v5H2z M17 16h5v5h-5z "+
		"M8 4.7h8v1.6H8z M8 17.7h8v1.6H8z M3.7 9h1.6v6H3.7z M18.7 9h1.6v6h-1.6z")
	iconBrush = pathIcon("brush", "M21.4 2.6C22.4 3.6 16.6 11.8 13.4 14.6L9.4 10.6C12.2 7.4 20.4 1.6 21.4 2.6z "+
		"M8.3 11.9L12.1 15.7C12.4 20 7 22.4 2 21C5.6 18.6 2.8 12.6 8.3 11.9z")
	iconEraser = pathIcon("eraser", "M14.5 2.5L22 10L11.5 20.5H6.5L2 16V15z M8.7 11.1L4.3 15.5L7.4 18.7H10.7L13.5 15.9z "+
		"M14.5 18.7H22V20.5H12.7z")
	iconPan = pathIcon("pan", "M12 1.5L15.5 6H13V11H18V8.5L22.5 12L18 15.5V13H13V18H15.5L12 22.5L8.5 18H11V13H6V15.5"+
		"L1.5 12L6 8.5V11H11V6H8.5z")
	iconCurve  = pathIcon("curve", "M2 3H3.8V19.2H22V21H2z M5.5 15C13 15 9 4 21.5 4V6.2C11.5 6.2 15.5 17.2 5.5 17.2z")
	iconUnsure = pathIcon("unsure", "M11 1.5h2v6h-2z M11 16.5h2v6h-2z M1.5 11h6v2h-6z M16.5 11h6v2h-6z "+
		"M12 4C16.4 4 20 7.6 20 12C20 16.4 16.4 20 12 20C7.6 20 4 16.4 4 12C4 7.6 7.6 4 12 4z "+
		"M12 5.8C8.6 5.8 5.8 8.6 5.8 12C5.8 15.4 8.6 18.2 12 18.2C15.4 18.2 18.2 15.4 18.2 12C18.2 8.6 15.4 5.8 12 5.8z")
)

// pathIcon makes an icon in the theme's colours from an SVG path on a 24×24 grid.
func pathIcon(name, path string) fyne.Resource {
	svg := `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24"><path d="` + path + `"/></svg>`
	return theme.NewThemedResource(fyne.NewStaticResource("kerf-"+name+".svg", []byte(svg)))
}
