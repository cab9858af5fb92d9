package plots

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/ui/internal/widgets"
)

// clipControl chooses which frame of a clip the pictures show. It has nothing to do with the run.
type clipControl struct {
	content fyne.CanvasObject
	slider  *widget.Slider
	loop    *widget.Check
	frames  int
	shownAt time.Time
}

const clipInterval = time.Second / 12

func newClipControl(redraw func()) *clipControl {
	c := &clipControl{slider: widget.NewSlider(0, 1)}
	label := widgets.NewText(theme.SizeNameText, theme.ColorNameForeground)
	c.loop = widgets.NewCheck("Play the clip", func(bool) {})
	c.slider.OnChanged = func(float64) {
		label.Set(fmt.Sprintf("frame %d", c.frame()+1))
		redraw()
	}
	c.slider.OnChangeEnded = func(float64) { widgets.Unfocus(c.slider) }
	c.content = container.NewBorder(nil, nil, widgets.WithWidth(widgets.SizeBox, label.RichText), c.loop, c.slider)
	c.content.Hide()
	return c
}

func (c *clipControl) frame() int { return int(c.slider.Value) }

// bind adapts to a clip's length, which is 0 if there is no clip, and reports whether that changed.
func (c *clipControl) bind(frames int) bool {
	if frames == c.frames {
		return false
	}
	c.frames, c.slider.Max = frames, float64(max(frames-1, 1))
	c.show(frames / 4)
	widgets.SetVisible(c.content, frames > 1)
	return true
}

func (c *clipControl) isPlaying() bool { return c.frames > 1 && c.loop.Checked }

// advance shows the next frame, if the clip is playing and that is due.
func (c *clipControl) advance() {
	if c.isPlaying() && time.Since(c.shownAt) >= clipInterval {
		c.show((c.frame() + 1) % c.frames)
	}
}

// show avoids SetValue, which would take the keyboard from whatever has it.
func (c *clipControl) show(frame int) {
	c.slider.Value, c.shownAt = float64(frame), time.Now()
	c.slider.Refresh()
	c.slider.OnChanged(c.slider.Value)
}
