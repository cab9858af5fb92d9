package check

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/typed/model"
)

// This file splits the gradient on a face in two: what moves the point along it, and what the edges push back.

// curve multiplies by the Hessian of what is smooth here.
func (f *face) curve(product, direction []float64) {
	f.h.Curve(product, floats.MulTo(make([]float64, len(f.x)), direction, f.sizes))
	floats.Mul(product, f.sizes)
	for _, b := range f.bends {
		b.along.AddTo(product, b.curvature*b.along.Dot(direction))
	}
}

// curveAlong returns the product with that Hessian on the face. A ridge keeps rounding from passing for a slope.
func (f *face) curveAlong() func(product, direction []float64) {
	product := make([]float64, len(f.x))
	ridge := 1e-7*linalg.Norm(f.free(slices.Clone(f.gradient))) + 1e-300
	for u := range model.Directions(len(f.x), 1) {
		f.curve(product, f.project(u))
		ridge += 1e-9 * linalg.Norm(f.project(product))
	}
	return func(product, direction []float64) {
		f.curve(product, f.project(slices.Clone(direction)))
		linalg.AddScaled(f.project(product), ridge, direction)
	}
}

// newtonStep returns the move along the face to where the slope would be 0.
func (f *face) newtonStep() (step []float64, isConvex bool) {
	step = make([]float64, len(f.x))
	downhill := f.project(floats.ScaleTo(make([]float64, len(f.x)), -1, f.gradient))
	isConvex = linalg.NewConjugateGradients(len(step)).Solve(step, f.curveAlong(), downhill, 1e-9)
	return f.project(step), isConvex
}

// combination returns the weights of the normals whose sum has the given product with each, as nearly as any has.
func (f *face) combination(products []float64) (weights []float64) {
	weights = make([]float64, len(f.edges))
	linalg.NewConjugateGradients(len(weights)).Solve(weights, func(product, weights []float64) {
		sum := f.sumOfNormals(weights)
		for k, e := range f.edges {
			product[k] = e.normal.Dot(sum) + 1e-13*weights[k]
		}
	}, products, 1e-12)
	return weights
}

func (f *face) sumOfNormals(weights []float64) []float64 {
	sum := make([]float64, len(f.x))
	for k, e := range f.edges {
		e.normal.AddTo(sum, weights[k])
	}
	return sum
}

// balance returns the forces of the edges, and what they cannot push back of the gradient. If the search is cut short,
// the forces are still allowed ones, and merely leave more.
func (f *face) balance() (forces, rest []float64) {
	products := make([]float64, len(f.edges))
	for k, e := range f.edges {
		products[k] = -e.normal.Dot(f.gradient)
	}
	forces = f.combination(products)
	for k, e := range f.edges {
		forces[k] = min(max(forces[k], e.least), e.most)
	}
	rest = f.sumOfNormals(forces)
	floats.Add(rest, f.gradient)
	for range min(10+20_000_000/f.Work, 20_000) {
		largest := 0.0
		for k, e := range f.edges {
			change := min(max(forces[k]-e.normal.Dot(rest), e.least), e.most) - forces[k]
			e.normal.AddTo(rest, change)
			forces[k], largest = forces[k]+change, max(largest, math.Abs(change))
		}
		if !(largest > 1e-14*linalg.Norm(f.gradient)) {
			break
		}
	}
	return forces, rest
}

// Forces returns the λ of each bound, and then of each row, that best balance the slope of h at a solution.
func Forces(m *model.Model, x []float64, gamma float64) []float64 {
	f, all := faceOf(pointOf(m, m.H.NewEvaluator(gamma), x), rounding), make([]float64, len(x)+len(m.Rows))
	for i := range m.Rows {
		if row := &m.Rows[i]; row.IsPenalty() {
			offset := row.At(x) - row.Kink()
			all[len(x)+i], _ = row.Derivatives(math.Copysign(1, offset), math.Abs(offset), gamma)
		}
	}
	forces, _ := f.balance()
	for k, e := range f.edges {
		if e.place >= 0 {
			all[e.place] = forces[k] / e.length
		}
	}
	return all
}
