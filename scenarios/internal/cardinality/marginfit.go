package cardinality

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// marginFitter is the subsetFitter of feature-selection.
type marginFitter struct {
	signed      linalg.Design // each sample times its label
	squaredNorm float64       // of that matrix
	gamma       float64
	loss        prox.Map
}

func (m marginFitter) floor() float64 { return 0 }

func (m marginFitter) ridge() float64 { return m.gamma }

// gradientStep is 1/L for the logistic loss. The hinge, which is much like it, borrows that.
func (m marginFitter) gradientStep() float64 { return 1 / (m.gamma + m.squaredNorm/4) }

func (m marginFitter) value(x []float64) float64 {
	p, _ := m.signed.Dims()
	margins := make([]float64, p)
	m.signed.Apply(margins, x)
	return m.valueOf(x, margins)
}

func (m marginFitter) valueOf(weights, margins []float64) float64 {
	return m.gamma/2*floats.Dot(weights, weights) + m.loss.Value(margins)
}

func (m marginFitter) slopes(fit subsetFit) []float64 {
	_, n := m.signed.Dims()
	slopes := make([]float64, n)
	m.signed.ApplyTranspose(slopes, fit.dual)
	for i, j := range fit.support {
		slopes[j] += m.gamma * fit.weights[i]
	}
	return slopes
}

func (m marginFitter) fit(ctx context.Context, support []int, start []float64, aim fitAim) subsetFit {
	p, _ := m.signed.Dims()
	f := newSmoothSum(columnsOf(m.signed, support), p)
	f.ridge = m.gamma
	fit := subsetFit{support: support, weights: make([]float64, len(support))}
	if _, isHinge := m.loss.(prox.Hinge); isHinge {
		m.fitHinge(ctx, f, &fit, aim)
	} else {
		m.fitLogistic(ctx, f, &fit, start)
	}
	fit.dual, fit.work = f.slopes, f.work
	return fit
}

func (m marginFitter) fitLogistic(ctx context.Context, f *smoothSum, fit *subsetFit, start []float64) {
	f.term = logisticTerm
	// Without a column that balanced the others, the start may be much worse than 0.
	if f.evaluate(start) < float64(len(f.offset))*math.Ln2 {
		copy(fit.weights, start)
	}
	fit.objective = f.minimise(ctx, fit.weights, func(value float64) float64 { return 1e-13 * value })
	gradient := f.gradient(fit.weights)
	fit.bound = fit.objective - floats.Dot(gradient, gradient)/(2*m.gamma) // since f is strongly convex
}

func logisticTerm(margin float64) (value, slope, curvature float64) {
	small := math.Exp(-math.Abs(margin))
	wrong := small / (1 + small) // the chance of the other label
	if margin < 0 {
		wrong = 1 / (1 + small)
	}
	return max(-margin, 0) + math.Log1p(small), -wrong, small / ((1 + small) * (1 + small))
}

// fitHinge follows the central path. The slopes there are −a for some 0 ≤ a ≤ 1, at which the dual objective is
// Σa − ‖Kᵀa‖²/2γ.
func (m marginFitter) fitHinge(ctx context.Context, f *smoothSum, fit *subsetFit, aim fitAim) {
	for tau := 0.1; tau > 1e-20; tau /= 10 {
		f.term = hingeBarrier(tau)
		f.minimise(ctx, fit.weights, func(float64) float64 { return 1e-6 * tau })
		fit.objective = m.valueOf(fit.weights, f.argument(fit.weights))
		pull := f.gradient(make([]float64, len(fit.weights)))
		fit.bound = max(fit.bound, -floats.Sum(f.slopes)-floats.Dot(pull, pull)/(2*m.gamma))
		if aim.isMet(*fit) || tau*float64(len(f.offset)) < aim.gap*fit.objective/100 {
			return
		}
	}
}

// hingeBarrier returns the least of ξ − τ·log ξ − τ·log(ξ − u) over ξ, where u = 1 − margin.
func hingeBarrier(tau float64) func(float64) (value, slope, curvature float64) {
	return func(margin float64) (value, slope, curvature float64) {
		u := 1 - margin
		root := math.Sqrt(u*u + 4*tau*tau)
		near := tau + 2*tau*tau/(root+math.Abs(u)) // the smaller of ξ and ξ − u
		xi, room := near+max(u, 0), near+max(-u, 0)
		return xi - tau*math.Log(xi*room), -min(tau/room, 1), tau / (xi*xi + room*room)
	}
}
