package chart

import (
	"image/color"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/picture"
)

// A Run is everything that the panels show.
type Run struct {
	*engine.Snapshot
	Method     engine.Info
	View       scenarios.View
	Assessment scenarios.Assessment
	// Explanation is nil until there is one.
	Explanation *experiment.Explanation
	// Reference is f*, or nil until that has been looked for.
	Reference *experiment.Reference

	// These are drawn faintly underneath, and may be nil. See [engine.Frame].
	Ghost, Later *engine.Snapshot
	Pins         []Pin

	Lens
}

// A Pin is an earlier run, kept for comparison.
type Pin struct {
	*engine.Snapshot
	Label string
}

// A Lens holds the options for viewing a run.
type Lens struct {
	// RecentOnly shows the latest iterations in full instead of the whole run.
	RecentOnly bool
	// Zoom, if not zero, is the iterations to show. Detail, if not nil, may
	// cover them better than the run's own history.
	Zoom   engine.Span
	Detail *engine.History
	// Cursor, if not 0, is the iteration to read values off at.
	Cursor int
	// Frame is the frame of a clip to show, counted from 0.
	Frame int
	// Update is the update of the latest iteration to show, counted from 1, or 0 for all of them.
	Update int
	// HeldPlane, if not zero, is what a picture of the plane must cover, so that it holds still under a drag.
	HeldPlane picture.Box
	// Chosen names the panel that the viewer has put in each place, if any.
	Chosen [Panels]picture.Plot

	LogIterations, LogObjective, LinearFeasibility, ShowMerit bool
}

func (run Run) history() *engine.History {
	covers := func(h *engine.History) bool {
		return h != nil && float64(h.First-1) <= run.Zoom.Min &&
			float64(h.Last) >= min(run.Zoom.Max, float64(run.Iteration))
	}
	switch zoomed := run.Zoom != (engine.Span{}); {
	case zoomed && covers(&run.Recent), !zoomed && run.RecentOnly:
		return &run.Recent
	case zoomed && covers(run.Detail):
		return run.Detail
	}
	return &run.Whole
}

// histories returns the histories to draw. On a logarithmic axis they include the first
// iterations in full, since that axis would show how coarsely the whole history keeps them.
func (run Run) histories() []*engine.History {
	if h := run.history(); run.Detail != nil && run.Detail.First == 1 && h.Stride > 1 {
		return []*engine.History{run.Detail, h}
	}
	return []*engine.History{run.history()}
}

// iterations returns the stretch that the axis covers.
func (run Run) iterations() engine.Span {
	h := run.history()
	switch {
	case run.Zoom != engine.Span{}:
		return run.Zoom
	case h.First > 1:
		return engine.Span{Min: float64(h.First), Max: float64(h.Last)}
	}
	last := max(h.Last, 100)
	for _, p := range run.past(Style{}) {
		if p.Snapshot == run.Later {
			last = max(last, p.Iteration)
		} else { // a far longer run must not squash this one
			last = max(last, min(p.Iteration, max(5*h.Last, 1000)))
		}
	}
	end := roundUp(float64(last), 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8)
	if run.RecentOnly {
		end = min(end, engine.RecentIterations)
	}
	return engine.Span{Max: end}
}

// A pastRun is an earlier run that is drawn under the present one.
type pastRun struct {
	*engine.Snapshot
	label  string
	colour color.RGBA
}

func (run Run) past(style Style) (runs []pastRun) {
	switch {
	case run.Later != nil:
		runs = append(runs, pastRun{run.Later, "still to come", style.Ghost})
	case run.Ghost != nil:
		runs = append(runs, pastRun{run.Ghost, "last run", style.Ghost})
	}
	for i, pin := range run.Pins {
		runs = append(runs, pastRun{pin.Snapshot, "pin: " + pin.Label, style.Tint(style.Colour(3+i%3), 0.8)})
	}
	return runs
}

// pastPaths returns a layer with the main path of each past run's picture, if it has one.
func (run Run) pastPaths(style Style) (paths []layer) {
	for _, p := range run.past(style) {
		if len(p.X) != len(run.X) {
			continue
		}
		if plane, _ := run.View.Picture(p.Snapshot, run.Assessment).(picture.Plane); len(plane.Paths) > 0 {
			points := plane.Paths[0].Points
			// The picture begins the path at the present run's start, which may not be the past run's.
			points = points[max(len(points)-len(p.Path), 0):]
			paths = append(paths, func(a area) {
				stroke(a.Canvas, p.colour, 1.2*style.unit(), a.ClipLinesXY(a.points(points))...)
			})
		}
	}
	return paths
}
