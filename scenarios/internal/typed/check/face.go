package check

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/tape"
)

// A face is the problem near a point: the bounds, constraints and kinks that the point is on, and the smooth function
// that is left along them. Its vectors count each unknown in units of its own size.
type face struct {
	*point
	edges    []edge
	gradient []float64
	pulls    []float64 // the sizes of the penalties' slopes that were added to it
	bends    []bend    // of the concave penalties
	// fixed marks the unknowns that an edge holds by itself, and basis spans the normals of the other edges.
	fixed []bool
	basis linalg.Basis
	place int // of the edges that are being added
}

// An edge is a bound, a constraint or a kink that a point is on.
type edge struct {
	normal      tape.Form // of length 1
	gap         float64   // the distance from the point, along the normal
	least, most float64   // force with which it can push
	pin         float64   // where it holds its unknown, if it has only one
	// place is that of its bound or its row, after the bounds, or −1 in a budget. length is that of its form.
	place  int
	length float64
}

type bend struct {
	along     tape.Form
	curvature float64
}

var infinity = math.Inf(1)

// faceOf counts a point as on whatever is within a share of its size.
func faceOf(p *point, near float64) *face {
	f := &face{point: p, gradient: make([]float64, len(p.x)), fixed: make([]bool, len(p.x))}
	f.pulls = make([]float64, len(p.x))
	p.h.Eval(f.gradient, p.x)
	floats.Mul(f.gradient, p.sizes)
	for j := range p.x {
		if f.place = j; tape.IsFinite(p.Lower[j]) || tape.IsFinite(p.Upper[j]) {
			f.addInterval(tape.Slot(j), p.Lower[j], p.Upper[j], near)
		}
	}
	for i := range p.Rows {
		f.place = len(p.x) + i
		switch row := &p.Rows[i]; {
		case row.Kind == model.Interval:
			f.addInterval(row.Form, row.Lower, row.Upper, near)
		case row.Kind == model.Binary:
			f.addEdge(row.Form, row.Prox(row.At(p.x), 1, 0), -infinity, infinity)
		case row.IsPenalty():
			f.addPenalty(row, near)
		}
	}
	f.place = -1
	for _, b := range p.Budgets {
		f.addBudget(b, near)
	}
	f.findBasis()
	return f
}

func (f *face) addEdge(form tape.Form, at, least, most float64) {
	length := f.sizeOf(form)
	f.edges = append(f.edges, edge{
		normal: f.inUnits(form).Times(1 / length), gap: (at - form.At(f.x)) / length,
		least: least * length, most: most * length, pin: (at-form.Constant)/form.Terms[0].Weight + 0,
		place: f.place, length: length,
	})
}

func (f *face) addInterval(form tape.Form, lower, upper, near float64) {
	value, margin := form.At(f.x), near*f.sizeOf(form)
	switch {
	case lower == upper:
		f.addEdge(form, lower, -infinity, infinity)
	case value <= lower+margin && value-lower <= upper-value:
		f.addEdge(form, lower, -infinity, 0)
	case value >= upper-margin:
		f.addEdge(form, upper, 0, infinity)
	}
}

func (f *face) addPenalty(row *model.Row, near float64) {
	offset := row.At(f.x) - row.Kink()
	if math.Abs(offset) <= near*f.sizeOf(row.Form) {
		left, _ := row.Derivatives(-1, 0, f.h.Gamma)
		right, _ := row.Derivatives(1, 0, f.h.Gamma)
		f.addEdge(row.Form, row.Kink(), left, right)
		return
	}
	slope, curvature := row.Derivatives(math.Copysign(1, offset), math.Abs(offset), f.h.Gamma)
	along := f.inUnits(row.Form)
	along.AddTo(f.gradient, slope)
	for _, t := range along.Terms {
		f.pulls[t.Slot] += math.Abs(slope * t.Weight)
	}
	if curvature != 0 {
		f.bends = append(f.bends, bend{along, curvature})
	}
}

// addBudget holds the zeros of a budget that is spent. While there is room in it, any of them may move.
func (f *face) addBudget(b model.Budget, near float64) {
	rows := f.byMagnitude(b)
	if b.K > 0 && f.magnitude(rows[b.K-1]) <= near && near == rounding {
		return
	}
	for _, row := range rows[b.K:] {
		f.addEdge(row.Form, 0, -infinity, infinity)
	}
}

func (f *face) findBasis() {
	for _, e := range f.edges {
		if len(e.normal.Terms) == 1 {
			f.fixed[e.normal.Terms[0].Slot] = true
		}
	}
	for _, e := range f.edges {
		if len(e.normal.Terms) == 1 {
			continue
		}
		normal := make([]float64, len(f.x))
		e.normal.AddTo(normal, 1)
		f.basis.Add(f.free(normal), 1e-9)
	}
}

// free zeroes a vector's entries for the fixed unknowns, and returns it.
func (f *face) free(v []float64) []float64 {
	for j, isFixed := range f.fixed {
		if isFixed {
			v[j] = 0
		}
	}
	return v
}

// project removes from a vector whatever would leave the face, and returns it.
func (f *face) project(v []float64) []float64 {
	f.basis.Split(f.free(v))
	return v
}
