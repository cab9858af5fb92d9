package check

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/tape"
)

// reach is how far polishing may move a point, as a share of its size. It finishes a run's answer; it finds no other.
const reach = 0.02

// Polish returns the exact stationary point close to x, and whether it passes the check; or nil if there is none.
// It guesses which bounds, constraints and kinks x is meant to be on, and takes Newton's steps along those.
func Polish(ctx context.Context, m *model.Model, x []float64, gamma float64) (_ []float64, solved bool) {
	from := pointOf(m, m.H.NewEvaluator(gamma), x)
	if m.Crowding() > 1 {
		from = from.amongTheRightRows(ctx)
	}
	for _, near := range []float64{1e-7, 1e-5, 1e-3, rounding} {
		polished := from.polished(ctx, near)
		if polished == nil {
			continue
		}
		if check := Point(ctx, m, polished, gamma); check.Holds() || check.NoMinimum {
			return polished, check.Holds()
		}
	}
	return nil, false
}

// amongTheRightRows takes projected gradient steps, which find the few rows that hold the solution where very many
// are nearly active. It returns the point itself if that fails.
func (p *point) amongTheRightRows(ctx context.Context) *point {
	const steps = 30
	inside, n := polyhedronOf(p.Model), len(p.x)
	if inside == nil || !p.IsSmooth() {
		return p
	}
	at, gradient, product := p, make([]float64, n), make([]float64, n)
	for range steps {
		p.h.Eval(gradient, at.x)
		downhill := linalg.Unit(floats.ScaleTo(make([]float64, n), -1, gradient))
		p.h.Curve(product, downhill)
		length := min(linalg.Norm(gradient)/math.Abs(linalg.Dot(downhill, product)), linalg.Norm(p.sizes))
		x, _ := inside.nearestTo(ctx, linalg.AddScaledTo(downhill, at.x, length, downhill))
		if x == nil || !tape.IsFinite(x...) {
			return p
		}
		at = &point{Model: p.Model, h: p.h, x: x, sizes: p.sizes}
	}
	if !p.isNear(at) {
		return p
	}
	return at
}

func (p *point) polished(ctx context.Context, near float64) []float64 {
	const mostSteps, settled = 40, 1e-7
	at, last := faceOf(p, near).landed(), infinity
	for i := 0; i < mostSteps && last > settled; i++ {
		step, isConvex := faceOf(at, rounding).newtonStep()
		length := floats.Norm(step, infinity)
		if !isConvex || !(length < last) {
			break
		}
		at, last = at.moved(1, step), length
		if !p.isNear(at) || ctx.Err() != nil {
			return nil
		}
	}
	at = faceOf(at, rounding).landed()
	if !p.isNear(at) {
		return nil
	}
	return at.x
}

func (p *point) isNear(other *point) bool {
	for j, value := range p.x {
		if !(math.Abs(other.x[j]-value) <= reach*p.sizes[j]) {
			return false
		}
	}
	return true
}

// landed returns the nearest point that is on every edge. An unknown that an edge holds by itself is set exactly.
func (f *face) landed() *point {
	gaps := make([]float64, len(f.edges))
	for k, e := range f.edges {
		gaps[k] = e.gap
	}
	on := f.moved(1, f.sumOfNormals(f.combination(gaps)))
	for _, e := range f.edges {
		if len(e.normal.Terms) == 1 {
			j := e.normal.Terms[0].Slot
			on.x[j] = min(max(e.pin, f.Lower[j]), f.Upper[j])
		}
	}
	return on
}
