package sidebar

import (
	"fmt"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/widgets"
)

// A band lies under the part of a slider on which the theorem's conditions hold. A click on it goes there.
type band struct {
	widgets.Hoverable
	holder  *fyne.Container
	knob    *knob
	stretch study.Stretch
	gist    string
	unknown string // what else the theorem needs
}

func newBand(k *knob, showHint func(string)) *band {
	b := &band{knob: k}
	bar := widgets.NewBackdrop(2, func() color.Color {
		if b.unknown != "" {
			return theme.Color(theme.ColorNameDisabled)
		}
		return theme.Color(theme.ColorNameSuccess)
	})
	b.Content = widgets.Padded(2, 3, 0, 0, bar)
	b.Hint, b.ShowHint = b.explain, showHint
	b.ExtendBaseWidget(b)
	b.Hide()
	b.holder = widgets.Arranged(widgets.NoRoom, b.place, b)
	return b
}

// show leaves out a band along the whole slider, since that slider then has nothing to do with the theorem.
func (b *band) show(task engine.Task, s engine.Settings) {
	p, stretches := b.knob.param, []study.Stretch(nil)
	if p.Key != "" {
		stretches = study.Guaranteed(task, s, p)
	}
	visible, theory := len(stretches) > 0 && stretches[0] != wholeSlider(p, s), task.Theory(s)
	b.gist = theory.Gist
	if visible && (stretches[0] != b.stretch || theory.Unknown != b.unknown || !b.Visible()) {
		b.stretch, b.unknown = stretches[0], theory.Unknown
		b.Show()
		b.holder.Refresh()
	}
	widgets.SetVisible(b, visible)
}

func wholeSlider(p engine.Param, s engine.Settings) study.Stretch {
	return study.Stretch{From: min(p.Slider.Value(0), s.Get(p.Key)), To: max(p.Slider.Value(1), s.Get(p.Key))}
}

func (b *band) explain() string {
	p := b.knob.param
	where := fmt.Sprintf("%s from %s to %s", p.Label(), p.Brief(b.stretch.From), p.Brief(b.stretch.To))
	if b.stretch.From == b.stretch.To {
		where = p.Label() + " = " + p.Brief(b.stretch.From)
	}
	if b.unknown != "" {
		return fmt.Sprintf("The checkable conditions hold from here: %s. The theorem also needs %s. Click to go there.",
			where, b.unknown)
	}
	return fmt.Sprintf("Guaranteed from here: %s, for %s. The bound is cautious, and much outside it works too. "+
		"Click to go there.", b.gist, where)
}

// Tapped goes to the end of the band that is nearer the present value, but never to an end of the slider.
func (b *band) Tapped(*fyne.PointEvent) {
	scale, edge := b.knob.param.Slider, b.stretch.From
	from, to, now := scale.Position(b.stretch.From), scale.Position(b.stretch.To), scale.Position(b.knob.value)
	if from == 0 || to < 1 && math.Abs(to-now) < math.Abs(from-now) {
		edge = b.stretch.To
	}
	b.knob.ask(edge, nil, false)
	b.knob.placeThumb()
}

func (*band) Cursor() desktop.Cursor { return desktop.PointerCursor }

// place puts the band at the foot of a slider of some size.
func (b *band) place(size fyne.Size) {
	const height, overhang = 9, 4
	if b.Visible() {
		from, to := b.knob.along(b.stretch.From, size.Width), b.knob.along(b.stretch.To, size.Width)
		widgets.Place(b, from-overhang, size.Height-height-1, to-from+2*overhang, height)
	}
}
