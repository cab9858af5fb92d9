package desktop

import (
	"image"
	"testing"
)

func at(x, y, width, height int) image.Rectangle { return image.Rect(x, y, x+width, y+height) }

func TestAWindowFitsTheWorkAreaWithItsBorder(t *testing.T) {
	windows, least := Border{Left: 8, Top: 31, Right: 8, Bottom: 8}, image.Pt(1000, 600)
	for name, c := range map[string]struct {
		area          image.Rectangle
		border        Border
		content, want image.Rectangle
	}{
		"room to spare":        {at(0, 0, 1920, 1040), windows, at(60, 83, 1280, 800), at(60, 83, 1280, 800)},
		"placed too low":       {at(0, 0, 1920, 1040), windows, at(260, 283, 1280, 800), at(260, 232, 1280, 800)},
		"a taskbar below":      {at(0, 0, 1366, 728), windows, at(112, 135, 1280, 800), at(78, 31, 1280, 689)},
		"a panel above":        {at(0, 32, 1366, 736), Border{Top: 37}, at(0, 0, 1280, 800), at(0, 69, 1280, 699)},
		"no window manager":    {at(0, 0, 1280, 720), Border{}, at(0, 0, 1280, 800), at(0, 0, 1280, 720)},
		"a screen to the left": {at(-1280, 0, 1280, 984), windows, at(-1200, 50, 1280, 800), at(-1272, 50, 1264, 800)},
		"too small":            {at(0, 0, 800, 560), windows, at(60, 83, 1280, 800), at(8, 31, 1000, 600)},
	} {
		if got := Fit(c.content, c.border.Inside(c.area), least); got != c.want {
			t.Errorf("%s: %v, not %v", name, got, c.want)
		}
	}
}

func TestTheScaleIsLoweredOnlyAsFarAsItMustBe(t *testing.T) {
	for _, c := range []struct {
		scale, want float32
		room, least image.Point
	}{
		{1.3, 1.3, image.Pt(1300, 780), image.Pt(1300, 780)},
		{1.3, 1.1, image.Pt(1350, 670), image.Pt(1300, 780)},
		{2, 1.5, image.Pt(1550, 2000), image.Pt(2000, 1200)},
		{1, 0.8, image.Pt(640, 480), image.Pt(1000, 600)},
		{0.5, 0.5, image.Pt(320, 200), image.Pt(500, 300)},
	} {
		if got := FitScale(c.scale, c.room, c.least); got != c.want {
			t.Errorf("%+v: %v", c, got)
		}
	}
}
