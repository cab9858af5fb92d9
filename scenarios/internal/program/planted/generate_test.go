package planted_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios/experiment"
)

// The families, and the fates besides the kinds of proof.
const (
	linear, quadratic, secondOrder, semidefinite = "LP", "QP", "SOCP", "SDP"
	optimal                                      = "optimal"
)

var families = []string{linear, quadratic, linear, quadratic, secondOrder, semidefinite}

// An affine is a·x + offset.
type affine struct {
	a      []float64
	offset float64
}

func (f affine) at(x []float64) float64 { return floats.Dot(f.a, x) + f.offset }

// A row keeps a·x between its bounds.
type row struct {
	a            []float64
	lower, upper float64
}

// A problem minimises cost + ½Σ squares², within its rows and its cone. A second-order cone is (t, u, v) with
// ‖(u, v)‖ ≤ t. A semidefinite one is the entries of a 3×3 matrix.
type problem struct {
	family, fate string
	cost         []float64
	squares      []affine
	rows         []row
	cone         []affine
	solution     []float64
}

func (p problem) objective(x []float64) float64 {
	sum := floats.Dot(p.cost, x)
	for _, f := range p.squares {
		sum += f.at(x) * f.at(x) / 2
	}
	return sum
}

// A planter makes a problem of small whole numbers, so that its fate is exact. Its cost balances the forces at x.
type planter struct {
	*rand.Rand
	problem
	ray []float64 // which ends in 1; nil unless the problem is unbounded
}

func (p *planter) whole(most int) float64 { return float64(p.IntN(2*most+1) - most) }

func (p *planter) vector(n int) []float64 {
	v := make([]float64, n)
	for j := range v {
		v[j] = p.whole(5)
	}
	return v
}

// level returns a function that has a value at the solution, and does not change along any ray.
func (p *planter) level(value float64) affine {
	a := p.vector(len(p.cost))
	if p.ray != nil {
		a[len(a)-1] -= floats.Dot(a, p.ray)
	}
	return affine{a, value - floats.Dot(a, p.solution)}
}

// push gives a function a multiplier.
func (p *planter) push(a []float64, force float64) { floats.AddScaled(p.cost, -force, a) }

func plant(random *rand.Rand, family, fate string) problem {
	n := 2 + random.IntN(11)
	p := &planter{Rand: random, problem: problem{family: family, fate: fate, cost: make([]float64, n)}}
	if p.solution = p.vector(n); fate == experiment.Unbounded {
		p.ray = append(p.vector(n-1), 1)
	}
	for range 1 + p.IntN(2*n) {
		p.addRow()
	}
	switch family {
	case quadratic:
		for range 1 + p.IntN(n) {
			value := p.whole(3)
			p.squares = append(p.squares, p.level(value))
			p.push(p.squares[len(p.squares)-1].a, value)
		}
	case secondOrder:
		p.addCone([]float64{5, 3, 4}, []float64{5, -3, -4})
	case semidefinite:
		p.addCone([]float64{1, 2, 2, 2, 4, 4, 2, 4, 4}, []float64{4, -2, 0, -2, 2, -1, 0, -1, 1})
	}
	switch fate {
	case experiment.Unbounded:
		p.cost[n-1] -= floats.Dot(p.cost, p.ray) + 1
	case experiment.Infeasible:
		p.contradict()
	}
	return p.problem
}

// addRow adds an equation, or an inequality or a bound that is active, idle, or active with no force.
func (p *planter) addRow() {
	r, kind := row{a: p.level(0).a, lower: math.Inf(-1)}, p.IntN(8)
	if kind > 0 && p.IntN(3) == 0 {
		clear(r.a)
		r.a[p.IntN(len(r.a))] = math.Copysign(1, p.whole(9)+0.5)
	}
	if p.ray != nil && floats.Dot(r.a, p.ray) > 0 {
		floats.Scale(-1, r.a)
	}
	switch r.upper = floats.Dot(r.a, p.solution); {
	case kind == 0:
		r.lower = r.upper
		p.push(r.a, p.whole(3))
	case kind <= 4:
		p.push(r.a, float64(1+p.IntN(3)))
	case kind <= 6:
		r.upper += float64(1 + p.IntN(9))
	}
	if floats.Norm(r.a, 1) > 0 {
		p.rows = append(p.rows, r)
	}
}

// addCone puts the cone's rows at a point of its edge, held by a dual point that is orthogonal to that.
func (p *planter) addCone(edge, dual []float64) {
	for i, value := range edge {
		p.cone = append(p.cone, p.level(value))
		if mirror := i%3*3 + i/3; p.family == semidefinite && mirror < i {
			p.cone[i] = p.cone[mirror]
		}
		p.push(p.cone[i].a, -dual[i])
	}
	if p.fate == experiment.Infeasible { // no point of the cone has a negative product with the dual
		beyond := row{a: make([]float64, len(p.cost)), lower: math.Inf(-1), upper: -1}
		for i, f := range p.cone {
			floats.AddScaled(beyond.a, dual[i], f.a)
			beyond.upper -= dual[i] * f.offset
		}
		p.rows = append(p.rows, beyond)
	}
}

// contradict asks for a sum of some rows to exceed the sum of their bounds.
func (p *planter) contradict() {
	if p.cone != nil {
		return
	}
	sum := row{a: make([]float64, len(p.cost)), lower: 1, upper: math.Inf(1)}
	for _, r := range p.rows[:min(len(p.rows), 1+p.IntN(4))] {
		weight := float64(1 + p.IntN(3))
		floats.AddScaled(sum.a, weight, r.a)
		sum.lower += weight * r.upper
	}
	p.rows = append(p.rows, sum)
}

// A disguise restates a problem in other units, about another origin, and in another order. Unknown j of the
// original is scales[j]·x[order[j]] − shifts[j].
type disguise struct {
	scales, shifts []float64
	order          []int
	ofObjective    float64
	size           float64 // the most by which anything is scaled or shifted
}

func (d disguise) undo(x []float64) []float64 {
	original := make([]float64, len(d.order))
	for j, place := range d.order {
		original[j] = d.scales[j]*x[place] - d.shifts[j]
	}
	return original
}

func (d disguise) restate(f affine, factor float64) affine {
	restated := affine{make([]float64, len(f.a)), factor * (f.offset - floats.Dot(f.a, d.shifts))}
	for j, place := range d.order {
		restated.a[place] = factor * f.a[j] * d.scales[j]
	}
	return restated
}

// A sample is a problem as it was planted, and as a solver is given it.
type sample struct {
	number          int
	original, given problem
	disguise
}

func (s sample) String() string {
	return fmt.Sprintf("no. %d (%s, %s, disguised by %.0e)", s.number, s.given.family, s.given.fate, s.size)
}

// sampleOf gives eight in ten a solution. Sizes run through the powers of ten from 1 to 1e9.
func sampleOf(number int) sample {
	random := rand.New(rand.NewPCG(uint64(number), 32))
	fate := append(slices.Repeat([]string{optimal}, 8), experiment.Infeasible, experiment.Unbounded)[random.IntN(10)]
	p := plant(random, families[random.IntN(len(families))], fate)
	d := disguise{order: random.Perm(len(p.cost)), size: math.Pow10(number % 10)}
	factor := func() float64 { return math.Pow(d.size, 2*random.Float64()-1) }
	shift := float64(random.IntN(2)) * d.size
	for range d.order {
		d.scales, d.shifts = append(d.scales, factor()), append(d.shifts, math.Round(shift*(2*random.Float64()-1)))
	}
	d.ofObjective = factor()
	ofCone := factor()
	given := problem{family: p.family, fate: fate, cost: d.restate(affine{a: p.cost}, d.ofObjective).a}
	for _, f := range p.squares {
		given.squares = append(given.squares, d.restate(f, math.Sqrt(d.ofObjective)))
	}
	for _, f := range p.cone {
		given.cone = append(given.cone, d.restate(f, ofCone))
	}
	for _, i := range random.Perm(len(p.rows)) {
		r, own := p.rows[i], factor()
		moved := floats.Dot(r.a, d.shifts)
		given.rows = append(given.rows,
			row{d.restate(affine{a: r.a}, own).a, own * (r.lower + moved), own * (r.upper + moved)})
	}
	return sample{number, p, given, d}
}
