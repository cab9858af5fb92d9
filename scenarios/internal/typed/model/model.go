// Package model gives a typed problem its meaning, and splits it as
//
//	minimise h(x) + P(Mx − c)  over  Lower ≤ x ≤ Upper.
//
// Smooth terms make h. Each penalised entry and each constraint is a row of Mx − c. A constraint on one unknown is a
// bound instead, which every iterate keeps, since h may be undefined beyond it.
package model

import (
	"math"
	"slices"

	"admmlab/engine/prox"
	"admmlab/scenarios/internal/typed/tape"
)

// The limits on a problem.
const (
	MaxUnknowns = 2000
	MaxRows     = 10_000
	maxWork     = 12_000_000 // numbers handled in working the text out
)

// A Model is a problem, split. It is never modified.
type Model struct {
	Names []string // of each unknown, such as "x(2)"
	// Variables are the declared names, in order, and Taken are all the names that the text uses.
	Variables, Taken []string
	// Smooth is h in the user's own words.
	Smooth string
	// H is the smooth part of what is minimised, and Sign is −1 if that is the user's objective negated.
	H    *tape.Function
	Sign float64
	// Work is that of one pass over h and M.
	Work int

	Rows         []Row
	Budgets      []Budget
	Lower, Upper []float64
	comparisons  []constraint // as they were typed
	// Start is where runs begin, and TypedStart is where the text says, which a drag may have overridden.
	Start, TypedStart []float64

	UsesGamma bool
	Gamma     float64 // its starting value
}

// A Kind is what P does with a row.
type Kind int

// The kinds of row.
const (
	Interval Kind = iota // keeps it between Lower and Upper
	Binary               // keeps it at 0 or 1
	Counted              // counts it, if it is not 0, against a Budget
	L1
	L0
	LHalf
	MCP
	SCAD
	Hinge
)

// A Row is one entry of Mx − c. That of an interval has length 1, and no constant.
type Row struct {
	tape.Form
	Kind         Kind
	Lower, Upper float64
	Weight       float64 // of a penalty
	TimesGamma   bool
	Line         int
}

// A Budget allows at most K nonzeros in the rows from First up to End.
type Budget struct{ First, End, K int }

// IsPenalty reports whether the row has a price, and is not a constraint.
func (r *Row) IsPenalty() bool { return r.Kind >= L1 }

// Kink returns where a penalty is not smooth. About there, each is even but for the hinge.
func (r *Row) Kink() float64 {
	if r.Kind == Hinge {
		return 1
	}
	return 0
}

// The shapes θ that sparse-recovery also starts with.
const (
	ThetaMCP  = 3
	ThetaSCAD = 3.7
)

func (r *Row) weight(gamma float64) float64 {
	if r.TimesGamma {
		return r.Weight * gamma
	}
	return r.Weight
}

// Price returns a row's share of P at w. That of a constraint is 0.
func (r *Row) Price(w, gamma float64) float64 {
	weight, size := r.weight(gamma), math.Abs(w)
	switch r.Kind {
	case L1:
		return weight * size
	case L0:
		return prox.L0{Gamma: weight}.At(size)
	case LHalf:
		return prox.LHalf{Gamma: weight}.At(size)
	case MCP:
		return prox.MCP{Gamma: weight, Theta: ThetaMCP}.At(size)
	case SCAD:
		return prox.SCAD{Gamma: weight, Theta: ThetaSCAD}.At(size)
	case Hinge:
		return weight * max(1-w, 0)
	}
	return 0
}

// Prox returns the minimiser of step·P(v) + ½(v − u)² for this row alone. A counted row is left to its budget.
func (r *Row) Prox(u, step, gamma float64) float64 {
	weight, size := r.weight(gamma), math.Abs(u)
	switch r.Kind {
	case Interval:
		return prox.Clip(u, r.Lower, r.Upper)
	case Binary:
		return prox.Clip(math.Round(u), 0, 1)
	case Hinge:
		return max(u, min(u+step*weight, 1))
	case L1:
		size = prox.L1{Gamma: weight}.Shrink(size, step)
	case L0:
		size = prox.L0{Gamma: weight}.Shrink(size, step)
	case LHalf:
		size = prox.LHalf{Gamma: weight}.Shrink(size, step)
	case MCP:
		size = prox.MCP{Gamma: weight, Theta: ThetaMCP}.Shrink(size, step)
	case SCAD:
		size = prox.SCAD{Gamma: weight, Theta: ThetaSCAD}.Shrink(size, step)
	}
	return math.Copysign(size, u) + 0 // which turns −0 into 0
}

// Derivatives returns the first and second of a penalty on one side of its kink, 1 or −1, at a distance from it.
func (r *Row) Derivatives(side, distance, gamma float64) (slope, bend float64) {
	weight := r.weight(gamma)
	switch {
	case r.Kind == Hinge:
		return min(side, 0) * weight, 0
	case r.Kind == L1, r.Kind == SCAD && distance <= weight:
		slope = weight
	case r.Kind == L0 && distance == 0:
		slope = math.Inf(1)
	case r.Kind == LHalf:
		slope = weight / (2 * math.Sqrt(distance))
		bend = -slope / (2 * distance)
	case r.Kind == MCP && distance < ThetaMCP*weight:
		slope, bend = weight-distance/ThetaMCP, -1.0/ThetaMCP
	case r.Kind == SCAD && distance < ThetaSCAD*weight:
		slope, bend = (ThetaSCAD*weight-distance)/(ThetaSCAD-1), -1/(ThetaSCAD-1)
	}
	return side * slope, bend
}

// IsSmooth reports whether every row is a linear constraint, which is Zhang and Luo's form.
func (m *Model) IsSmooth() bool {
	return !slices.ContainsFunc(m.Rows, func(r Row) bool { return r.Kind != Interval })
}

// IsBounded reports whether any unknown has a bound.
func (m *Model) IsBounded() bool {
	isFinite := func(bound float64) bool { return tape.IsFinite(bound) }
	return slices.ContainsFunc(m.Lower, isFinite) || slices.ContainsFunc(m.Upper, isFinite)
}

// Objective returns h(x) plus the penalties, whether or not x is feasible.
func (m *Model) Objective(h *tape.Evaluator, x []float64) float64 {
	sum := h.Eval(nil, x)
	for i := range m.Rows {
		sum += m.Rows[i].Price(m.Rows[i].At(x), h.Gamma)
	}
	return sum
}

// IsSumOfSquares reports whether h is a constant and positive multiples of the squares of affine forms.
func (m *Model) IsSumOfSquares() bool {
	return !slices.ContainsFunc(m.H.Result.Terms, func(t tape.Term) bool {
		if t.Slot < m.H.SlotOf(0) || t.Weight < 0 {
			return true
		}
		o := m.H.Operations[t.Slot-m.H.SlotOf(0)]
		return !o.IsSquare() || o.A.Terms[len(o.A.Terms)-1].Slot >= m.H.Unknowns
	})
}

// Crowding is the number of inequalities for each unknown, if there are so many that nearly all must be idle at a
// solution; and otherwise 1.
func (m *Model) Crowding() float64 {
	const fewest, fewestEach = 2000, 100
	count := 0
	for i := range m.Rows {
		if row := &m.Rows[i]; row.Kind == Interval && row.Lower < row.Upper {
			count++
		}
	}
	if count < max(fewest, fewestEach*len(m.Start)) {
		return 1
	}
	return float64(count) / float64(len(m.Start))
}
