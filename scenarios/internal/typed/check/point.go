package check

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/tape"
)

// rounding is the share of its size within which a row counts as being exactly at a bound or a kink.
const rounding = 1e-11

// A point is an x, with the size against which each of its unknowns is measured.
type point struct {
	*model.Model
	h        *tape.Evaluator
	x, sizes []float64
}

// pointOf measures an unknown against itself, or, near 0, against the others, the start or the width of its bounds.
func pointOf(m *model.Model, h *tape.Evaluator, x []float64) *point {
	p := &point{Model: m, h: h, x: x, sizes: make([]float64, len(x))}
	typical := min(max(floats.Norm(x, infinity), floats.Norm(m.Start, infinity), 1e-2), 1)
	for j, value := range x {
		p.sizes[j] = max(math.Abs(value), typical)
		if width := m.Upper[j] - m.Lower[j]; width > 0 {
			p.sizes[j] = min(p.sizes[j], max(width, 1e-3*math.Abs(value)))
		}
	}
	return p
}

// moved returns the point after a move that is counted in sizes, kept within the bounds.
func (p *point) moved(length float64, move []float64) *point {
	x := floats.MulTo(make([]float64, len(p.x)), move, p.sizes)
	linalg.Clip(x, linalg.AddScaledTo(x, p.x, length, x), p.Lower, p.Upper)
	return &point{Model: p.Model, h: p.h, x: x, sizes: p.sizes}
}

func (p *point) inUnits(form tape.Form) tape.Form {
	terms := slices.Clone(form.Terms)
	for i, t := range terms {
		terms[i].Weight *= p.sizes[t.Slot]
	}
	return tape.Form{Terms: terms}
}

// sizeOf returns how much a form changes over a move of one size.
func (p *point) sizeOf(form tape.Form) (size float64) {
	for _, t := range form.Terms {
		size += t.Weight * p.sizes[t.Slot] * t.Weight * p.sizes[t.Slot]
	}
	return math.Sqrt(size)
}

func (p *point) magnitude(row model.Row) float64 { return math.Abs(row.At(p.x)) / p.sizeOf(row.Form) }

// byMagnitude returns a budget's rows, the largest first.
func (p *point) byMagnitude(b model.Budget) []model.Row {
	rows := slices.Clone(p.Rows[b.First:b.End])
	slices.SortStableFunc(rows, func(a, b model.Row) int { return cmp.Compare(p.magnitude(b), p.magnitude(a)) })
	return rows
}

// violation is the furthest that the point is from meeting a constraint, as a share of its size.
func (p *point) violation() (worst float64) {
	for j, value := range p.x {
		worst = max(worst, (p.Lower[j]-value)/p.sizes[j], (value-p.Upper[j])/p.sizes[j])
	}
	for i := range p.Rows {
		if row := &p.Rows[i]; !row.IsPenalty() {
			worst = max(worst, math.Abs(row.At(p.x)-row.Prox(row.At(p.x), 1, 0))/p.sizeOf(row.Form))
		}
	}
	for _, b := range p.Budgets {
		if rows := p.byMagnitude(b); b.K < len(rows) {
			worst = max(worst, p.magnitude(rows[b.K]))
		}
	}
	return worst
}

// objective does not charge for what only rounding keeps from 0.
func (p *point) objective() float64 {
	sum := p.h.Eval(nil, p.x)
	for i := range p.Rows {
		if row := &p.Rows[i]; row.IsPenalty() && (row.Kink() != 0 || p.magnitude(*row) > rounding) {
			sum += row.Price(row.At(p.x), p.h.Gamma)
		}
	}
	return sum
}
