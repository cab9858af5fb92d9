package sidebar

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"admmlab/scenarios/experiment"
	"admmlab/ui/internal/widgets"
)

// A boundaryMark stands above a slider, where the eigenvalues predict that the solution gains or loses its stability.
type boundaryMark struct {
	widgets.Hoverable
	holder   *fyne.Container
	knob     *knob
	boundary experiment.Boundary
}

func newBoundaryMark(k *knob, showHint func(string)) *boundaryMark {
	m := &boundaryMark{knob: k}
	m.Content = widgets.Padded(0, 0, 4, 4, widgets.Themed(1, theme.ColorNameWarning))
	m.Hint, m.ShowHint = m.explain, showHint
	m.ExtendBaseWidget(m)
	m.Hide()
	m.holder = widgets.Arranged(widgets.NoRoom, m.place, m)
	return m
}

func (m *boundaryMark) show(e *experiment.Explanation, withheld bool) {
	var boundary experiment.Boundary
	if e != nil && !withheld {
		isOwn := func(b experiment.Boundary) bool { return b.Key == m.knob.key }
		if i := slices.IndexFunc(e.Boundaries, isOwn); i >= 0 {
			boundary = e.Boundaries[i]
		}
	}
	if scale := m.knob.param.Slider; boundary.Value < scale.Value(0) || boundary.Value > scale.High {
		boundary = experiment.Boundary{}
	}
	if boundary != m.boundary {
		m.boundary = boundary
		widgets.SetVisible(m, boundary.Key != "")
		m.holder.Refresh()
	}
}

func (m *boundaryMark) explain() string {
	return "The mark is what the eigenvalues predict of the solution, if no other slider moves. " +
		m.boundary.Prediction
}

// place lets the mark reach down to the rail of a slider of some size, but not over it.
func (m *boundaryMark) place(size fyne.Size) {
	const width, height = 11, 9
	widgets.Place(m, m.knob.along(m.boundary.Value, size.Width)-width/2.0, size.Height/2-height, width, height)
}
