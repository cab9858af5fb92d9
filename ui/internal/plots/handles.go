package plots

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"admmlab/engine"
	"admmlab/scenarios/picture"
	"admmlab/ui/chart"
	"admmlab/ui/internal/widgets"
)

// This file lets the points that a picture declares be dragged.

// handles returns those of the picture in a view, if it shows one that has any.
func (p *Plots) handles(view *widgets.PlotView) []picture.Handle {
	if p.drawn.Snapshot == nil || view.Painter.Panel != chart.Picture {
		return nil
	}
	shown := p.drawn.View.Picture(p.drawn.Snapshot, p.drawn.Assessment)
	if updates, ok := shown.(picture.Updates); ok {
		shown = updates[0]
	}
	plane, _ := shown.(picture.Plane)
	if plane.StartKeys[0] != "" && plane.Start != nil {
		return append(slices.Clip(plane.Handles), picture.Handle{At: *plane.Start, Keys: plane.StartKeys})
	}
	return plane.Handles
}

// attachHandles makes a click move the first handle, and a drag move the one that it began nearest to.
func (p *Plots) attachHandles(view *widgets.PlotView) {
	view.Clickable = func() bool { return p.handles(view) != nil }
	view.OnTap = func(at engine.Point) {
		if handles := p.handles(view); handles != nil {
			p.move(handles[0], at, false)
		}
	}
	view.OnGrab = func(from engine.Point) func(to engine.Point) {
		handles := p.handles(view)
		if handles == nil {
			return nil
		}
		away := func(h picture.Handle) float64 { return math.Hypot(h.At.X-from.X, h.At.Y-from.Y) }
		nearest := slices.MinFunc(handles, func(a, b picture.Handle) int { return cmp.Compare(away(a), away(b)) })
		p.viewport.HeldPlane, p.dragged = view.Painter.Plane(), false
		return func(to engine.Point) {
			p.move(nearest, to, p.dragged)
			p.dragged = true
		}
	}
	view.OnDrop = func() {
		p.viewport.HeldPlane = picture.Box{}
		p.run.Redraw()
	}
}

func (p *Plots) move(handle picture.Handle, to engine.Point, joined bool) {
	// Four digits are finer than a pixel, and short enough to read in the form.
	rounded := func(value float64) float64 {
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 4, 64), 64)
		return value
	}
	values := map[string]float64{
		handle.Keys[0]: rounded(to.X - handle.Origin.X), handle.Keys[1]: rounded(to.Y - handle.Origin.Y),
	}
	delete(values, "")
	maps.Copy(values, handle.With)
	p.note.Refuse(p.document.DragProblem(values, joined))
}
