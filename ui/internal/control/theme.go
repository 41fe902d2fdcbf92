package control

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

const (
	ColorBackdrop fyne.ThemeColorName = "kerf-backdrop" // around the picture
	ColorCard     fyne.ThemeColorName = "kerf-card"     // under plots and legends
)

// foregroundAlpha keeps the menus' shortcuts legible. Fyne gives them the low
// byte of 0.95 times the foreground's 16-bit alpha: 20% for 255, but 70% for this.
const foregroundAlpha = 244

// The choices of View ▸ Theme, as they are stored in the preferences.
const (
	ThemeSystem = ""
	ThemeLight  = "light"
	ThemeDark   = "dark"
)

// appTheme is Fyne's theme, denser and in neutral greys that don't tint a photo.
type appTheme struct {
	fyne.Theme
	choice string
}

func NewTheme(choice string) fyne.Theme { return appTheme{theme.DefaultTheme(), choice} }

// palette holds each colour for the light and the dark variant, as 0xRRGGBBAA.
var palette = map[fyne.ThemeColorName][2]uint32{
	ColorBackdrop:                    {0xd9dbdfff, 0x141517ff},
	ColorCard:                        {0xffffffff, 0x1a1b1eff},
	theme.ColorNameBackground:        {0xf6f7f8ff, 0x24262aff},
	theme.ColorNameOverlayBackground: {0xfcfcfdff, 0x2b2d32ff},
	theme.ColorNameMenuBackground:    {0xffffffff, 0x2f3237ff},
	theme.ColorNameButton:            {0xe6e8ecff, 0x3a3d44ff},
	theme.ColorNameDisabledButton:    {0xeef0f2ff, 0x2c2e33ff},
	theme.ColorNameInputBackground:   {0xe6e8ecff, 0x3a3d44ff},
	theme.ColorNameInputBorder:       {0xaeb3bcff, 0x6a6f79ff},
	theme.ColorNameSeparator:         {0xd5d8ddff, 0x3a3d43ff},
	theme.ColorNameForeground:        {0x1f2328ff, 0xe9ebeeff},
	theme.ColorNamePlaceHolder:       {0x5f6670ff, 0xa3a9b3ff},
	theme.ColorNameDisabled:          {0xa0a6afff, 0x6f757eff},
	theme.ColorNamePrimary:           {0x1668d4ff, 0x4b94f2ff},
	theme.ColorNameSelection:         {0x1668d428, 0x4b94f240},
	theme.ColorNameFocus:             {0x1668d440, 0x4b94f255},
	theme.ColorNameSuccess:           {0x1a7f47ff, 0x4cc381ff},
	theme.ColorNameWarning:           {0x9a5b00ff, 0xf0b554ff},
	theme.ColorNameError:             {0xc62f2fff, 0xf47067ff},
}

func (t appTheme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.choice {
	case ThemeLight:
		variant = theme.VariantLight
	case ThemeDark:
		variant = theme.VariantDark
	}
	pair, ok := palette[name]
	if !ok {
		return t.Theme.Color(name, variant)
	}
	c := RGBA(pair[1])
	if variant == theme.VariantLight {
		c = RGBA(pair[0])
	}
	if name == theme.ColorNameForeground {
		return color.RGBAModel.Convert(Faded(c, foregroundAlpha))
	}
	return c
}

func (t appTheme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return 13
	case theme.SizeNameCaptionText:
		return 11
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInlineIcon:
		return 18
	}
	return t.Theme.Size(name)
}

func RGBA(v uint32) color.NRGBA {
	return color.NRGBA{uint8(v >> 24), uint8(v >> 16), uint8(v >> 8), uint8(v)}
}

func Faded(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}

func ThemeColor(name fyne.ThemeColorName) color.NRGBA {
	return color.NRGBAModel.Convert(theme.Color(name)).(color.NRGBA)
}
