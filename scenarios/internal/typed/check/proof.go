package check

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/tape"
)

// mostEntries limits the dense constraints that a proof is sought among.
const mostEntries = 100_000

// A polyhedron is the bounds and the linear constraints, as normalᵀx ≤ level.
type polyhedron struct {
	*model.Model
	normals [][]float64
	levels  []float64
	lines   []int // of the text; 0 for a bound
}

// Disprove returns a proof that the constraints contradict each other, or a ray along which the objective falls for
// ever; or nil if it finds neither. The hint, if not nil, is where a run has got to.
func Disprove(ctx context.Context, m *model.Model, gamma float64, hint []float64) *experiment.Proof {
	p := polyhedronOf(m)
	if p == nil {
		return nil
	}
	inside, contradiction := p.nearestTo(ctx, m.Start)
	if inside == nil || m.IsSumOfSquares() {
		return contradiction
	}
	h := m.H.NewEvaluator(gamma)
	for _, guess := range guesses(h, inside, hint) {
		_, ray, err := linalg.NearestInCone(ctx, p.normals, guess)
		if err == nil && linalg.Norm(ray) > 1e-6*linalg.Norm(guess) && fallsForEver(pointOf(m, h, inside), ray) {
			return p.unbounded(ray)
		}
	}
	return nil
}

// polyhedronOf returns nil if that would be too large.
func polyhedronOf(m *model.Model) *polyhedron {
	p, n := &polyhedron{Model: m}, len(m.Start)
	add := func(form tape.Form, lower, upper float64, line int) {
		for i, level := range []float64{upper, -lower} {
			if tape.IsFinite(level) && len(p.levels)*n <= mostEntries {
				normal := make([]float64, n)
				form.AddTo(normal, float64(1-2*i))
				p.normals, p.levels, p.lines = append(p.normals, normal), append(p.levels, level), append(p.lines, line)
			}
		}
	}
	for j := range n {
		add(tape.Slot(j), m.Lower[j], m.Upper[j], 0)
	}
	for _, row := range m.Rows {
		switch row.Kind {
		case model.Interval:
			add(row.Form, row.Lower, row.Upper, row.Line)
		case model.Binary:
			add(row.Form, 0, 1, row.Line)
		}
	}
	if len(p.levels)*n > mostEntries {
		return nil
	}
	return p
}

// nearestTo returns the nearest point of the polyhedron, or a proof that it has none.
func (p *polyhedron) nearestTo(ctx context.Context, x []float64) ([]float64, *experiment.Proof) {
	excess, worst := make([]float64, len(p.levels)), 0.0
	for k, normal := range p.normals {
		excess[k] = linalg.Dot(normal, x) - p.levels[k]
		worst = max(worst, excess[k])
	}
	if worst <= 1e-9*linalg.Norm(x) {
		return x, nil
	}
	switch back, err := linalg.LeastDistance(ctx, p.normals, excess, len(x), 1e-11); {
	case back.Point != nil:
		return linalg.SubTo(back.Point, x, back.Point), nil
	case err != nil || floats.Sum(back.Weights) > 1e6: // they contradict each other only by rounding
		return nil, nil
	default:
		return nil, p.infeasible(back.Weights)
	}
}

func (p *polyhedron) infeasible(weights []float64) *experiment.Proof {
	var parts []string
	for k, weight := range weights {
		part := "line " + strconv.Itoa(p.lines[k])
		if p.lines[k] == 0 {
			part = "the bounds"
		}
		if weight > 1e-9 && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	words := "No point meets the constraints of " + strings.Join(parts, " and ") + " together, so no setting can help."
	return &experiment.Proof{Kind: experiment.Infeasible, Vector: weights, Words: words}
}

func (p *polyhedron) unbounded(ray []float64) *experiment.Proof {
	moves, j, towards := "falls", floats.MaxIdx(ray), "+∞"
	if p.Sign < 0 {
		moves = "rises"
	}
	if i := floats.MinIdx(ray); -ray[i] > ray[j] {
		j, towards = i, "−∞"
	}
	words := fmt.Sprintf("The objective is unbounded: it %s for ever along a feasible ray on which %s goes to %s. "+
		"Add a bound or a constraint.", moves, p.Names[j], towards)
	return &experiment.Proof{Kind: experiment.Unbounded, Vector: ray, Words: words}
}

// guesses are directions in which the objective may fall for ever.
func guesses(h *tape.Evaluator, x, hint []float64) (directions [][]float64) {
	const mostAxes = 20
	n := len(x)
	gradient := make([]float64, n)
	h.Eval(gradient, x)
	directions = slices.AppendSeq([][]float64{gradient, slices.Repeat([]float64{1}, n)}, model.Directions(n, 8))
	for j := range min(n, mostAxes) {
		directions = append(directions, make([]float64, n))
		directions[len(directions)-1][j] = 1
	}
	if hint != nil { // rounded as well, since a ray along a valley must be exact
		travelled := linalg.SubTo(make([]float64, n), hint, x)
		rounded := floats.ScaleTo(make([]float64, n), 12/floats.Norm(travelled, infinity), travelled)
		for j := range rounded {
			rounded[j] = math.Round(rounded[j])
		}
		directions = append(directions, travelled, rounded)
	}
	for _, d := range directions {
		directions = append(directions, floats.ScaleTo(make([]float64, n), -1, d))
	}
	return slices.DeleteFunc(directions, func(d []float64) bool { return !tape.IsFinite(d...) })
}

// fallsForEver follows a ray over forty powers of ten. From a thousand sizes out, each must gain as much as the one
// before, as even a logarithm does, and the gain must be more than rounding.
func fallsForEver(from *point, ray []float64) bool {
	length := floats.Norm(ray, infinity)
	for j := range ray {
		ray[j] /= length
		if math.Abs(ray[j]) < 1e-10 {
			ray[j] = 0
		}
	}
	last, gain, size := infinity, 0.0, max(floats.Norm(from.x, infinity), 1)
	least := 1e-9 * size * from.steepness()
	for power := 3; power < 43; power++ {
		x := linalg.AddScaledTo(make([]float64, len(ray)), from.x, size*math.Pow10(power), ray)
		p := pointOf(from.Model, from.h, x)
		value := p.Objective(p.h, x)
		switch {
		case p.violation() > 1e-9:
			return false
		case math.IsInf(value, -1):
			return true
		case power > 3 && !(last-value > max(0.99*gain, 1e4*least, 1e-9*p.h.SizeOfTerms())):
			return false
		case power > 3:
			gain = last - value
		}
		last = value
	}
	return true
}

func (p *point) steepness() float64 {
	gradient := make([]float64, len(p.x))
	p.h.Eval(gradient, p.x)
	return linalg.Norm(gradient)
}
