package ui

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// film chooses which frame of a clip the pictures show. It has nothing to do with the run.
type film struct {
	content fyne.CanvasObject
	slider  *widget.Slider
	label   text
	loop    *widget.Check
	frames  int
	shownAt time.Time
}

const filmInterval = time.Second / 12

func newFilm(redraw func()) *film {
	f := &film{slider: widget.NewSlider(0, 1), label: newText(theme.SizeNameText, theme.ColorNameForeground)}
	f.loop = newCheck("Play the clip", func(bool) {})
	f.slider.OnChanged = func(float64) {
		f.label.set(fmt.Sprintf("frame %d", f.frame()+1))
		redraw()
	}
	f.slider.OnChangeEnded = func(float64) { unfocus(f.slider) }
	f.content = container.NewBorder(nil, nil, withWidth(sizeBox, f.label.RichText), f.loop, f.slider)
	f.content.Hide()
	return f
}

func (f *film) frame() int { return int(f.slider.Value) }

// bind adapts to a clip's length, which is 0 if there is no clip, and reports whether that changed.
func (f *film) bind(frames int) bool {
	if frames == f.frames {
		return false
	}
	f.frames, f.slider.Max = frames, float64(max(frames-1, 1))
	f.show(frames / 4)
	setVisible(f.content, frames > 1)
	return true
}

func (f *film) isPlaying() bool { return f.frames > 1 && f.loop.Checked }

// advance shows the next frame, if the clip is playing and that is due.
func (f *film) advance() {
	if f.isPlaying() && time.Since(f.shownAt) >= filmInterval {
		f.show((f.frame() + 1) % f.frames)
	}
}

// show avoids SetValue, which would take the keyboard from whatever has it.
func (f *film) show(frame int) {
	f.slider.Value, f.shownAt = float64(frame), time.Now()
	f.slider.Refresh()
	f.slider.OnChanged(f.slider.Value)
}
