package cardinality

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// A smoothSum is (ridge/2)‖v‖² + linearᵀv + Σ term(tᵢ), where t = offset + Σ vⱼ·columnⱼ. The term is convex, and
// +Inf outside its domain.
type smoothSum struct {
	columns        [][]float64
	offset, linear []float64
	ridge          float64
	term           func(t float64) (value, slope, curvature float64)

	slopes, curvatures []float64 // of the terms, at the last v that was evaluated
	work               float64   // so far, in multiplications
}

// termWork is what a logarithm or an exponential costs, in multiplications.
const termWork = 100

func newSmoothSum(columns [][]float64, rows int) *smoothSum {
	return &smoothSum{
		columns: columns, offset: make([]float64, rows), linear: make([]float64, len(columns)),
		slopes: make([]float64, rows), curvatures: make([]float64, rows),
	}
}

func (f *smoothSum) argument(v []float64) []float64 {
	t := slices.Clone(f.offset)
	for j, column := range f.columns {
		linalg.AddScaled(t, v[j], column)
	}
	return t
}

func (f *smoothSum) evaluate(v []float64) float64 {
	sum := f.ridge/2*floats.Dot(v, v) + floats.Dot(f.linear, v)
	for i, t := range f.argument(v) {
		var value float64
		value, f.slopes[i], f.curvatures[i] = f.term(t)
		sum += value
	}
	f.work += float64(len(f.offset) * (len(v) + termWork))
	return sum
}

// gradient is at the v that was last evaluated.
func (f *smoothSum) gradient(v []float64) []float64 {
	gradient := make([]float64, len(v))
	for j, column := range f.columns {
		gradient[j] = f.ridge*v[j] + f.linear[j] + linalg.Dot(column, f.slopes)
	}
	return gradient
}

// newtonDirection returns the inverse of the Hessian times the gradient, or nil if rounding has made that singular.
func (f *smoothSum) newtonDirection(gradient []float64) []float64 {
	k := len(gradient)
	hessian, weighted := mat.NewSymDense(k, nil), make([]float64, len(f.offset))
	for i, column := range f.columns {
		floats.MulTo(weighted, column, f.curvatures)
		hessian.SetSym(i, i, (1+1e-14)*linalg.Dot(weighted, column)+f.ridge)
		for j := i + 1; j < k; j++ {
			hessian.SetSym(i, j, linalg.Dot(weighted, f.columns[j]))
		}
	}
	f.work += float64(k*k)*float64(len(weighted)+k)/2 + float64(k*50*termWork)
	var factor mat.Cholesky
	if !factor.Factorize(hessian) {
		return nil
	}
	direction := mat.NewVecDense(k, nil)
	_ = factor.SolveVecTo(direction, mat.NewVecDense(k, gradient)) // it only warns of columns of unlike size
	return direction.RawVector().Data
}

// minimise moves v by Newton's method, until a step promises less than enough. It returns the value there.
func (f *smoothSum) minimise(ctx context.Context, v []float64, enough func(value float64) float64) float64 {
	const mostSteps = 100
	value := f.evaluate(v)
	for step := 0; step < mostSteps && len(v) > 0 && ctx.Err() == nil; step++ {
		gradient := f.gradient(v)
		direction := f.newtonDirection(gradient)
		if direction == nil {
			break
		}
		promise, before := floats.Dot(gradient, direction), value
		value = f.descend(v, direction, value, promise)
		if !(promise > enough(value) && value < before) {
			break
		}
	}
	return value
}

// descend halves a step against the direction until it keeps a share of its promise, allowing for rounding.
func (f *smoothSum) descend(v, direction []float64, before, promise float64) float64 {
	trial, rounding := make([]float64, len(v)), 1e-14*max(before, -before)
	for step := 1.0; step > 1e-12; step /= 2 {
		floats.AddScaledTo(trial, v, -step, direction)
		if value := f.evaluate(trial); value <= before-step*promise/10+rounding {
			copy(v, trial)
			return value
		}
	}
	return f.evaluate(v)
}
