package plots

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// viewport is the crosshair, the zoom and the scales that the plots against the iterations share.
type viewport struct {
	chart.Lens
	redraw func()

	whole engine.Span // what the axis covered before the zoom

	// A long run's history is thinned, so a close look at its past needs a replay.
	replay   *state.Job[*engine.History]
	replayed replayKey
}

// A replayKey says what a stretch of history is of. The iteration is its last.
type replayKey struct {
	trajectory state.Trajectory
	iteration  int
}

// attach makes a view drive the viewport whenever it is drawn against the iterations.
func (v *viewport) attach(view *widgets.PlotView) {
	view.OnPoint = func(at *engine.Point) {
		cursor := 0
		if _, applies := view.Painter.Iterations(); applies && at != nil {
			cursor = max(int(math.Round(at.X)), 1)
		}
		if cursor != v.Cursor {
			v.Cursor = cursor
			v.redraw()
		}
	}
	view.OnScroll = func(at engine.Point, notches float64) {
		if shown, applies := view.Painter.Iterations(); applies {
			v.zoom(shown, at.X, math.Pow(0.7, notches))
		}
	}
	view.OnDrag = func(share float64) {
		if _, applies := view.Painter.Iterations(); applies {
			v.pan(share)
		}
	}
}

func (v *viewport) zoomed() bool { return v.Zoom != engine.Span{} }

// zoom scales the stretch on show about an iteration.
func (v *viewport) zoom(shown engine.Span, about, factor float64) {
	const narrowest = 10
	if v.zoomed() {
		shown = v.Zoom
	} else {
		v.whole = engine.Span{Max: shown.Max}
	}
	factor = max(factor, narrowest/(shown.Max-shown.Min))
	v.moveTo(about+factor*(shown.Min-about), factor*(shown.Max-shown.Min))
}

func (v *viewport) pan(share float64) {
	if width := v.Zoom.Max - v.Zoom.Min; v.zoomed() {
		v.moveTo(v.Zoom.Min-share*width, width)
	}
}

func (v *viewport) moveTo(from, width float64) {
	from = max(min(from, v.whole.Max-width), 0)
	v.Zoom = engine.Span{Min: from, Max: from + width}
	if width >= v.whole.Max {
		v.Zoom = engine.Span{}
	}
	v.redraw()
}

// follow fetches the detail that a close zoom needs.
func (v *viewport) follow(trajectory state.Trajectory, frame *engine.Frame) {
	const grain = engine.RecentIterations / 4 // so that a small pan needs no new replay
	v.whole.Max = max(v.whole.Max, float64(frame.Iteration))
	var wanted replayKey
	if v.zoomed() && v.Zoom.Max-v.Zoom.Min <= engine.RecentIterations-grain &&
		v.Zoom.Min < float64(frame.Recent.First-1) {
		wanted = replayKey{trajectory, min(grain*int(math.Ceil(v.Zoom.Max/grain)), frame.Iteration)}
	}
	if v.LogIterations && wanted.iteration == 0 && frame.Whole.Stride > 1 {
		wanted = replayKey{trajectory, engine.RecentIterations}
	}
	if wanted != v.replayed {
		v.replay.Stop()
		if wanted.trajectory != v.replayed.trajectory {
			v.Detail = nil
		}
		v.replayed, v.replay = wanted, nil
		if wanted.iteration > 0 {
			v.replay = state.StartJob(func(ctx context.Context) (*engine.History, error) {
				run, err := frame.At(ctx, wanted.iteration)
				if err != nil {
					return nil, err
				}
				return &run.Snapshot().Recent, nil
			})
		}
	}
	if v.replay.Ready() {
		v.Detail, v.replay = v.replay.Result, nil
		v.redraw()
	}
}
