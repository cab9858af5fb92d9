// Package solve runs ADMM and its relatives on a typed problem, which is split as
//
//	minimise h(x) + P(v)  subject to  Mx − c = v,  with x in its bounds.
//
// A typed h has no Lipschitz constant, and may be undefined in places. So each move of x is checked and shortened, and
// x never leaves its bounds.
package solve

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/tape"
)

// A Problem is a model, with what the solvers work out about it once.
type Problem struct {
	*model.Model
	// ShowsBounds says that the pattern is of the active bounds and then the active rows, and not of the nonzeros.
	ShowsBounds bool

	// fit is h less a constant, if that is a sum of squares whose x-update has a closed form. Otherwise it is nil.
	fit *smooth.LeastSquares
	// curvature is a typical size of ∇²h at the start, and spread is at least ‖M‖².
	curvature, spread float64
	// chosen gives each method's starting settings, by its id.
	chosen map[string]func() choice
}

// NewProblem prepares a model. With no judge, no settings are put on trial.
func NewProblem(ctx context.Context, m *model.Model, judge *experiment.Instance) (_ *Problem, err error) {
	p := &Problem{
		Model: m, ShowsBounds: m.IsSmooth() && (m.IsBounded() || len(m.Rows) > 0),
		curvature: typicalCurvature(m), spread: spreadOf(m), chosen: map[string]func() choice{},
	}
	for id, method := range searches {
		p.chosen[id] = sync.OnceValue(func() choice { return p.choose(method, judge) })
	}
	if !p.isIdentity() || m.IsBounded() {
		return p, nil
	}
	if a, b := leastSquares(m); a != nil {
		p.fit, err = smooth.NewLeastSquares(ctx, a, b)
	}
	return p, err
}

func (p *Problem) isIdentity() bool {
	for i, row := range p.Rows {
		if len(row.Terms) != 1 || row.Terms[0] != (tape.Term{Slot: i, Weight: 1}) {
			return false
		}
	}
	return len(p.Rows) == len(p.Start)
}

// leastSquares returns A and b if h is ½‖Ax − b‖² plus a constant, and otherwise nil.
func leastSquares(m *model.Model) (*mat.Dense, []float64) {
	const mostEntries = 5_000_000
	n, terms := m.H.Unknowns, m.H.Result.Terms
	if len(terms) == 0 || !m.IsSumOfSquares() || len(terms)*n > mostEntries {
		return nil, nil
	}
	a, b := mat.NewDense(len(terms), n, nil), make([]float64, len(terms))
	for i, t := range terms {
		o := m.H.Operations[t.Slot-m.H.SlotOf(0)]
		o.A.AddTo(a.RawRowView(i), math.Sqrt(2*t.Weight))
		b[i] = -math.Sqrt(2*t.Weight) * o.A.Constant
	}
	return a, b
}

// typicalCurvature is the mean of |uᵀ∇²h u| over a few fixed directions. Where h is nearly flat, it is instead the
// curvature that would stop the slope within the size of the start.
func typicalCurvature(m *model.Model) float64 {
	const probes = 8
	n, h := len(m.Start), m.H.NewEvaluator(m.Gamma)
	gradient, product, mean := make([]float64, n), make([]float64, n), 0.0
	h.Eval(gradient, m.Start)
	for u := range model.Directions(n, probes) {
		h.Curve(product, u)
		mean += math.Abs(linalg.Dot(u, product)) / probes
	}
	bySlope := linalg.Norm(gradient) / max(linalg.Norm(m.Start), math.Sqrt(float64(n)))
	for _, c := range []float64{mean, bySlope} {
		if c > 1e-6*bySlope && tape.IsFinite(c) {
			return twoDigits(c)
		}
	}
	return 1
}

// spreadOf bounds ‖M‖² by the largest row sum of |M|ᵀ|M|.
func spreadOf(m *model.Model) float64 {
	sums := make([]float64, len(m.Start))
	for _, row := range m.Rows {
		length := 0.0
		for _, t := range row.Terms {
			length += math.Abs(t.Weight)
		}
		for _, t := range row.Terms {
			sums[t.Slot] += length * math.Abs(t.Weight)
		}
	}
	return slices.Max(sums)
}

// isHeld reports whether a slope presses an unknown against a bound.
func (p *Problem) isHeld(j int, value, slope float64) bool {
	return value <= p.Lower[j] && slope >= 0 || value >= p.Upper[j] && slope <= 0
}

// measure is the Measure of the method with an id.
func measure(id string) func(*Problem, engine.Unit) float64 {
	return func(p *Problem, unit engine.Unit) float64 {
		if unit == typedGamma {
			return p.Gamma
		}
		c := p.chosen[id]()
		return map[engine.Unit]float64{chosenRho: c.rho, chosenAlpha: c.alpha, chosenMu: c.mu}[unit]
	}
}
