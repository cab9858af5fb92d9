package sparseqp

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/sparse"
)

// This file changes a problem's units. Every factor is a power of 2, so that nothing is rounded.

const geometricRounds, equilibrationRounds = 50, 10

func (d Data) inUnits(variables, rows []float64, cost float64) *form {
	f := &form{variables: variables, rows: rows, cost: cost, Data: Data{
		P: d.P.Map(func(e sparse.Entry) float64 { return e.Value * variables[e.Row] * variables[e.Col] * cost }),
		A: d.A.Map(func(e sparse.Entry) float64 { return e.Value * rows[e.Row] * variables[e.Col] }),
		Q: times(d.Q, variables), R: d.R, Lower: times(d.Lower, rows), Upper: times(d.Upper, rows),
	}}
	floats.Scale(cost, f.Q)
	f.absP, f.absA, f.least = f.P.Abs(), f.A.Abs(), slices.Min(f.sizes())
	return f
}

// sizes returns those that the data suggest for x: its bounds, and where q and P balance.
func (f *form) sizes() (sizes []float64) {
	for _, bound := range slices.Concat(f.Lower, f.Upper) {
		if bound != 0 && !math.IsInf(bound, 0) {
			sizes = append(sizes, math.Abs(bound))
		}
	}
	if slope, curvature := linalg.Largest(f.Q), linalg.Largest(f.curvatures()); slope > 0 && curvature > 0 {
		sizes = append(sizes, slope/curvature)
	}
	if sizes == nil {
		return []float64{1}
	}
	return sizes
}

// likelySize guesses that of the solution. A huge bound may stand for none, and a tiny one is often a rounded 0, so
// the best evidence is how far the bounds keep Ax from 0.
func (f *form) likelySize() float64 {
	sizes, forced := f.sizes(), 0.0
	for i, lower := range f.Lower {
		forced = max(forced, math.Abs(prox.Clip(0, lower, f.Upper[i])))
	}
	greatest := slices.Max(sizes)
	if forced > 1e-10*greatest {
		return forced
	}
	sizes = slices.DeleteFunc(sizes, func(size float64) bool { return size < 1e-7*greatest })
	slices.Sort(sizes)
	return sizes[(len(sizes)-1)/2]
}

// curvatures returns the largest entry in each column of P.
func (d Data) curvatures() []float64 { return d.curvaturesIn(ones(d.P.Cols), false) }

// curvaturesIn is that in other units of the variables, and perhaps of the upper triangle alone.
func (d Data) curvaturesIn(variables []float64, upperOnly bool) []float64 {
	columns := make([]float64, d.P.Cols)
	for e := range d.P.Entries() {
		if e.Row <= e.Col || !upperOnly {
			columns[e.Col] = max(columns[e.Col], math.Abs(e.Value*variables[e.Row]*variables[e.Col]))
		}
	}
	return columns
}

// widenByA raises each column's size and each row's to the largest entry that A has there, in some units.
func (d Data) widenByA(columns, widths, variables, rows []float64) {
	for e := range d.A.Entries() {
		size := math.Abs(e.Value * rows[e.Row] * variables[e.Col])
		columns[e.Col], widths[e.Row] = max(columns[e.Col], size), max(widths[e.Row], size)
	}
}

// equilibrations returns two, the better first. Units that are sensible already are worth keeping, so the one that
// starts by forgetting them comes first only if it leaves the entries of A much more alike. Otherwise the blended one
// starts by half forgetting them.
func (d Data) equilibrations() (better, other *form, blended func() *form) {
	widths := make([]float64, d.A.Rows)
	for e := range d.A.Entries() {
		widths[e.Row] = max(widths[e.Row], math.Abs(e.Value))
	}
	for i, width := range widths {
		widths[i] = 1 / cmp.Or(width, 1)
	}
	variables, rows := d.geometricScaling()
	plain, geometric := d.equilibrated(ones(d.A.Cols), widths), d.equilibrated(powers(variables, 1), powers(rows, 1))
	if plain.spread() > geometric.spread()+2 {
		return geometric, plain, func() *form { return geometric }
	}
	return plain, geometric, sync.OnceValue(func() *form {
		return d.equilibrated(powers(variables, 0.5), powers(rows, 0.5))
	})
}

// spread is the root mean square of log₂|Aᵢⱼ|.
func (f *form) spread() (sum float64) {
	for e := range f.absA.Entries() {
		exponent := math.Log2(e.Value)
		sum += exponent * exponent
	}
	return math.Sqrt(sum / float64(max(f.A.Count(), 1)))
}

// equilibrated goes on from some factors, which it uses up. It brings the largest entry in each row and column of
// the KKT matrix near 1, by Ruiz's method, and then gives x a size of about 1, and likewise the objective's slope.
func (d Data) equilibrated(variables, rows []float64) *form {
	for range equilibrationRounds {
		columns, widths := d.curvaturesIn(variables, false), make([]float64, len(rows))
		// The objective's units must not decide those of the variables.
		floats.Scale(1/cmp.Or(linalg.Largest(columns), 1), columns)
		d.widenByA(columns, widths, variables, rows)
		divideByRoot(variables, columns)
		divideByRoot(rows, widths)
	}
	size := d.inUnits(variables, rows, 1).likelySize()
	for j := range variables {
		variables[j] = powerOf2(variables[j] * size)
	}
	for i := range rows {
		rows[i] = powerOf2(rows[i] / size)
	}
	f := d.inUnits(variables, rows, 1)
	return d.inUnits(variables, rows, powerOf2(1/cmp.Or(max(stat.Mean(f.curvatures(), nil), linalg.Largest(f.Q)), 1)))
}

// geometricScaling brings the geometric mean of each row and column of A near 1. Ruiz's method alone stops at any of
// many scalings, depending on the units that it is given; this one hardly depends on them. It returns
// the factors' logarithms to base 2.
func (d Data) geometricScaling() (variables, rows []float64) {
	logs := d.A.Map(func(e sparse.Entry) float64 { return math.Log2(math.Abs(e.Value)) })
	present := d.A.Map(func(sparse.Entry) float64 { return 1 })
	all, allRows := ones(d.A.Cols), ones(d.A.Rows)
	rowSums, rowCounts := logs.Times(all), present.Times(all)
	columnSums, columnCounts := logs.TransposeTimes(allRows), present.TransposeTimes(allRows)
	variables, rows = make([]float64, d.A.Cols), make([]float64, d.A.Rows)
	for range geometricRounds {
		for i, others := range present.Times(variables) {
			rows[i] = -(rowSums[i] + others) / max(rowCounts[i], 1)
		}
		for j, others := range present.TransposeTimes(rows) {
			variables[j] = -(columnSums[j] + others) / max(columnCounts[j], 1)
		}
	}
	return variables, rows
}

// powers returns 2 to a share of each exponent.
func powers(exponents []float64, share float64) []float64 {
	factors := make([]float64, len(exponents))
	for i, exponent := range exponents {
		factors[i] = math.Exp2(share * exponent)
	}
	return factors
}

func divideByRoot(factors, sizes []float64) {
	for i, size := range sizes {
		factors[i] /= math.Sqrt(cmp.Or(size, 1))
	}
}

func powerOf2(near float64) float64 { return math.Exp2(math.Round(math.Log2(near))) }

// pointIn returns a point of the given problem in this form's units, and pointOf is the reverse.
func (f *form) pointIn(x, y []float64) point {
	p := point{over(x, f.variables), over(y, f.rows)}
	floats.Scale(f.cost, p.y)
	return p
}

func (f *form) pointOf(p point) (x, y []float64) {
	x, y = times(p.x, f.variables), times(p.y, f.rows)
	floats.Scale(1/f.cost, y)
	return x, y
}
