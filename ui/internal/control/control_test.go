package control

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

func TestAChipFollowsItsCommandAndGoesThroughTheDispatcher(t *testing.T) {
	test.NewTempApp(t)
	var asked *Command
	var tips []string
	d := Dispatcher{OnCommand: func(c *Command) { asked = c }, OnTip: func(tip string) { tips = append(tips, tip) }}
	on := false
	c := NewCommand("Export…", func() { t.Error("the chip ran the command itself") }, Bare(fyne.KeyE)).
		When(func() bool { return on }).TickedIf(func() bool { return on })
	chip := d.Chip(c, "Export", nil)
	for _, on = range []bool{false, true} {
		if d.Sync(); chip.off == on || chip.lit != on {
			t.Errorf("with the command at %v, off is %v and lit is %v", on, chip.off, chip.lit)
		}
	}
	if test.Tap(chip); asked != c {
		t.Errorf("a tap asked for %v", asked)
	}
	chip.MouseIn(nil)
	chip.MouseOut()
	if want := []string{"Export (E)", ""}; !slices.Equal(tips, want) {
		t.Errorf("tips are %q, want %q", tips, want)
	}
}

func TestASliderIsSetWithoutReportingIt(t *testing.T) {
	test.NewTempApp(t)
	s := NewSlider(0, 10, 1)
	s.OnChanged = func(v float64) { t.Errorf("reported %v", v) }
	if s.Display(12); s.Value != 10 {
		t.Errorf("value is %v, want the maximum", s.Value)
	}
}

func TestTextShrinksToItsWidth(t *testing.T) {
	test.NewTempApp(t)
	text := NewText("a name that is much too long").Shrinking()
	if got := text.fitted(60); !strings.HasSuffix(got, "…") || text.measure(got).Width > 60 {
		t.Errorf("got %q", got)
	}
	if got := text.fitted(600); got != text.Value {
		t.Errorf("with room to spare, got %q", got)
	}
}

func TestAHiddenSideOfADockTakesNoRoom(t *testing.T) {
	test.NewTempApp(t)
	side, middle := AtLeast(30, Row(0)), Row(0)
	dock := Docked(nil, nil, side, nil, middle)
	dock.Resize(fyne.NewSize(100, 50))
	for visible, want := range map[bool]float32{true: 70, false: 100} {
		SetVisible(side, visible)
		if dock.Refresh(); middle.Size().Width != want {
			t.Errorf("side visible: %v; the middle is %v wide, want %v", visible, middle.Size().Width, want)
		}
	}
}

func TestAKeyWithNoNameIsKnownByItsPlace(t *testing.T) {
	for system, codes := range map[string][3]int{"linux": {24, 56, 34}, "windows": {16, 48, 26}, "darwin": {12, 11, 33}} {
		if got := keyAt(codes[0], system) + keyAt(codes[1], system) + keyAt(codes[2], system); got != "QB[" {
			t.Errorf("%s: got %q", system, got)
		}
	}
}
