package ui

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/ui/chart"
)

// lens is the crosshair, the zoom and the scales that the plots against the iterations share.
type lens struct {
	chart.Lens
	redraw func()

	whole engine.Span // what the axis covered before the zoom

	// A long run's history is thinned, so a close look at its past needs a replay.
	replay   *job[*engine.History]
	replayed replayKey
}

// A replayKey says what a stretch of history is of. The iteration is its last.
type replayKey struct {
	course    course
	iteration int
}

// attach makes a view drive the lens whenever it is drawn against the iterations.
func (l *lens) attach(view *plotView) {
	view.onPoint = func(at *engine.Point) {
		cursor := 0
		if _, applies := view.painter.Iterations(); applies && at != nil {
			cursor = max(int(math.Round(at.X)), 1)
		}
		if cursor != l.Cursor {
			l.Cursor = cursor
			l.redraw()
		}
	}
	view.onScroll = func(at engine.Point, notches float64) {
		if shown, applies := view.painter.Iterations(); applies {
			l.zoom(shown, at.X, math.Pow(0.7, notches))
		}
	}
	view.onDrag = func(share float64) {
		if _, applies := view.painter.Iterations(); applies {
			l.pan(share)
		}
	}
}

func (l *lens) zoomed() bool { return l.Zoom != engine.Span{} }

// zoom scales the stretch on show about an iteration.
func (l *lens) zoom(shown engine.Span, about, factor float64) {
	const narrowest = 10
	if l.zoomed() {
		shown = l.Zoom
	} else {
		l.whole = engine.Span{Max: shown.Max}
	}
	factor = max(factor, narrowest/(shown.Max-shown.Min))
	l.moveTo(about+factor*(shown.Min-about), factor*(shown.Max-shown.Min))
}

func (l *lens) pan(share float64) {
	if width := l.Zoom.Max - l.Zoom.Min; l.zoomed() {
		l.moveTo(l.Zoom.Min-share*width, width)
	}
}

func (l *lens) moveTo(from, width float64) {
	from = max(min(from, l.whole.Max-width), 0)
	if l.Zoom = (engine.Span{Min: from, Max: from + width}); width >= l.whole.Max {
		l.Zoom = engine.Span{}
	}
	l.redraw()
}

func (l *lens) unzoom() {
	l.Zoom = engine.Span{}
	l.redraw()
}

// follow fetches the detail that a close zoom needs.
func (l *lens) follow(c course, frame *engine.Frame) {
	const grain = engine.RecentIterations / 4 // so that a small pan needs no new replay
	l.whole.Max = max(l.whole.Max, float64(frame.Iteration))
	var wanted replayKey
	if l.zoomed() && l.Zoom.Max-l.Zoom.Min <= engine.RecentIterations-grain && l.Zoom.Min < float64(frame.Recent.First-1) {
		wanted = replayKey{c, min(grain*int(math.Ceil(l.Zoom.Max/grain)), frame.Iteration)}
	}
	if l.LogIterations && wanted.iteration == 0 && frame.Whole.Stride > 1 {
		wanted = replayKey{c, engine.RecentIterations}
	}
	if wanted != l.replayed {
		if l.replay.stop(); wanted.course != l.replayed.course {
			l.Detail = nil
		}
		if l.replayed, l.replay = wanted, nil; wanted.iteration > 0 {
			l.replay = startJob(func(ctx context.Context) (*engine.History, error) {
				run, err := frame.At(ctx, wanted.iteration)
				if err != nil {
					return nil, err
				}
				return &run.Snapshot().Recent, nil
			})
		}
	}
	if l.replay.ready() {
		l.Detail, l.replay = l.replay.result, nil
		l.redraw()
	}
}
