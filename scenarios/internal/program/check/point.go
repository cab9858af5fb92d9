// Package check is the lab's one judge of an answer to a program. It reads the problem, the answer and its multipliers,
// and nothing of the solver. It also finishes an answer, and looks for proofs that there is none.
package check

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/system"
	"admmlab/scenarios/internal/program/tape"
)

// rounding is the share of the terms of a sum that rounding can explain.
const rounding = 1e-13

// An Answer is an x, with a multiplier for each row. Those are positive where an upper bound holds a row back.
type Answer struct{ X, Y []float64 }

// A Judge works on one program. It is for one goroutine.
type Judge struct {
	*program.Evaluator
	scales    program.Scales // found when first needed
	certifier system.Solver  // kept for its order of elimination
	work      float64        // the multiplications of one pass over the program

	dataLength  *float64          // found when first needed
	white       *program.Whitened // likewise
	hasWhitened bool
	// TrustsOrigin lets an iterate be measured by its own size, if the program has none that is free of the origin.
	TrustsOrigin bool
	followsRays  bool // so that an x may be of any size
}

// NewJudge returns one for a program.
func NewJudge(p *program.Program) *Judge {
	return &Judge{Evaluator: p.NewEvaluator(), work: float64(p.Work())}
}

// UseScales gives the judge the units in which to compare unknowns and rows. Otherwise it finds its own.
func (j *Judge) UseScales(s program.Scales) { j.scales = s }

// scaleAt finds the units in which unknowns and rows are compared, unless that has been done.
func (j *Judge) scaleAt(x []float64) {
	if j.scales.Columns != nil {
		return
	}
	if j.IsQuadratic() { // so that they say nothing of the answer
		x = j.Start
	}
	j.scales = j.ScalesAt(x)
}

// A point is an x, with h and g there.
type point struct {
	*Judge
	x, g []float64
	h    float64
	// slotSizes and rowSizes are those of the terms that make up each slot of the tape, and each row.
	slotSizes, rowSizes []float64
	isSpread            bool    // see spreadRounding
	isSized             bool    // the sizes of the rows have been given, and not measured
	drift               float64 // see credited
}

// at leaves the tape at x.
func (j *Judge) at(x []float64) *point {
	p := &point{Judge: j, x: x, g: make([]float64, j.Rows), rowSizes: make([]float64, 0, j.Rows)}
	p.h = j.At(p.g, x)
	var sizes []float64
	sizes, p.drift = p.credited()
	p.measureTerms(sizes)
	return p
}

func (p *point) measureTerms(ofUnknowns []float64) {
	p.slotSizes, p.rowSizes = p.Sweeper.Sizes(ofUnknowns), p.rowSizes[:0]
	for _, s := range p.Slices {
		p.rowSizes = append(p.rowSizes, s.SizesOfTerms(p.slotSizes)...)
	}
}

// spreadRounding allows for the rounding that an unknown takes from the other linear constraints that hold it. One
// that should be 0, as the difference of two large ones, is known no better than they are. The tape must be at x.
func (p *point) spreadRounding() {
	const steps, share = 3, 0.02
	sizes := slices.Clone(p.slotSizes[:p.Unknowns])
	length := largestScaled(sizes, p.scales.Columns, true)
	for range steps {
		for _, s := range p.Slices {
			for i := 0; s.Kind == program.Intervals && s.Sparse != nil && p.IsAffine(s.Affine) && i < s.Rows; i++ {
				g, size := s.Of(p.g)[i], s.Of(p.rowSizes)[i]
				unknowns, weights := s.Sparse.Row(i)
				for k := 0; k < len(unknowns) && min(g-s.Lower[i], s.Upper[i]-g) <= 1e3*rounding*size; k++ {
					j := unknowns[k]
					sizes[j] = max(sizes[j], min(size/math.Abs(weights[k])/2, share*length*p.scales.Columns[j]))
				}
			}
		}
		p.measureTerms(sizes)
	}
}

func magnitudes(v []float64) []float64 {
	sizes := make([]float64, len(v))
	for i, value := range v {
		sizes[i] = math.Abs(value)
	}
	return sizes
}

// share is part/whole, where 0/0 is 0.
func share(part, whole float64) float64 {
	if part == 0 {
		return 0
	}
	return part / whole
}

// nearest returns g with the rows of each constraint projected on its set.
func (j *Judge) nearest(v, g []float64) []float64 {
	copy(v, g)
	for k, s := range j.Slices {
		if s.Kind != program.Penalty {
			j.Terms[k].Prox(s.Of(v), s.Of(g), 1)
		}
	}
	return v
}

// violation is the most by which a constraint is broken, as a share of the size of its terms.
func (p *point) violation() (worst float64) {
	for j, x := range p.x {
		if excess := max(p.Lower[j]-x, x-p.Upper[j]); excess > 0 {
			worst = max(worst, excess/(math.Abs(x)+excess))
		}
	}
	nearest := p.nearest(make([]float64, p.Rows), p.g)
	if !p.isSpread && p.scales.Columns != nil && p.violationOfRows(nearest, p.g) > rounding/2 {
		p.At(nil, p.x)
		p.spreadRounding()
		p.isSpread = true
	}
	worst = max(worst, p.violationOfRows(nearest, p.g))
	for _, side := range []float64{1, -1} {
		if p.drift > farthest {
			moved := linalg.AddScaledTo(make([]float64, p.Rows), p.g, side, p.unseen())
			worst = max(worst, p.violationOfRows(p.nearest(nearest, moved), moved))
		}
	}
	return worst
}

func (p *point) violationOfRows(nearest, g []float64) (worst float64) {
	for _, s := range p.Slices {
		if s.Kind == program.Penalty {
			continue
		}
		for group := range s.Groups {
			excess, size := 0.0, 0.0
			for i := s.First + group; i < s.First+s.Rows; i += s.Groups {
				excess += math.Abs(g[i] - nearest[i])
				if size += p.rowSizes[i]; !p.isSized {
					size += max(min(farthest/p.drift, 1)*math.Abs(nearest[i])-p.rowSizes[i], 0)
				}
			}
			worst = max(worst, share(excess, size))
		}
	}
	return worst
}

// price returns a penalty's. A count of nonzeros, or the like, does not charge for what only rounding keeps from 0.
func (p *point) price(k int) float64 {
	s := p.Slices[k]
	rows := s.Of(p.g)
	if s.Nonconvex {
		rows = slices.Clone(rows)
		for i, size := range s.Of(p.rowSizes) {
			if math.Abs(rows[i]) <= 10*rounding*size {
				rows[i] = 0
			}
		}
	}
	return p.Terms[k].Value(rows)
}

func (p *point) objective() float64 {
	sum := p.h
	for k, s := range p.Slices {
		if s.Kind == program.Penalty {
			sum += p.price(k)
		}
	}
	return sum
}

// Objective returns what is minimised, at an x that need not be feasible.
func (j *Judge) Objective(x []float64) float64 {
	if j.Convex { // which spares finding the sizes
		g := make([]float64, j.Rows)
		return j.At(g, x) + j.Price(g)
	}
	return j.at(x).objective()
}

// sizesAround returns those against which a move from x is measured: an unknown's own; or, near 0, that of the others,
// of the start, or of the width of its bounds.
func (j *Judge) sizesAround(x []float64) []float64 {
	sizes, typical := make([]float64, len(x)), min(max(linalg.Largest(x), linalg.Largest(j.Start), 1e-2), 1)
	for i, value := range x {
		sizes[i] = max(math.Abs(value), typical)
		if width := j.Upper[i] - j.Lower[i]; width > 0 {
			sizes[i] = min(sizes[i], max(width, 1e-3*math.Abs(value)))
		}
	}
	return sizes
}

// IsNear reports whether a point is within 2% of another in every unknown.
func (j *Judge) IsNear(x, other []float64) bool {
	for i, size := range j.sizesAround(x) {
		if !(math.Abs(other[i]-x[i]) <= 0.02*size) {
			return false
		}
	}
	return true
}

// largestScaled returns the largest entry of v·scales, or of v/scales.
func largestScaled(v, scales []float64, divide bool) float64 {
	if divide {
		return linalg.Largest(floats.DivTo(make([]float64, len(v)), v, scales))
	}
	return linalg.Largest(floats.MulTo(make([]float64, len(v)), v, scales))
}

// naturalSizes returns a length and a stiffness, in the judge's scales: the size of the answer, and a penalty at which
// a move of that length would meet the forces in the problem. The tape must be at the point.
func (p *point) naturalSizes(y []float64) (length, stiffness float64) {
	s := p.scales
	length = max(largestScaled(p.x, s.Columns, true), largestScaled(p.g, s.Rows, false))
	if length == 0 {
		length = max(largestScaled(p.Start, s.Columns, true), 1)
	}
	force := max(largestScaled(y, s.Rows, true), largestScaled(p.Gradient(1, nil), s.Columns, false))
	if stiffness = max(force/length, s.Curvature); !(stiffness > 0 && tape.IsFinite(stiffness)) {
		stiffness = 1
	}
	return length, stiffness
}
