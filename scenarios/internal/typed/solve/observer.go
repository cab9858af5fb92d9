package solve

import (
	"math"
	"strings"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/tape"
)

// An observer measures a user's own method by the problem as it was typed. It has no part in the steps.
type observer struct {
	it          *iterate
	isUndefined bool // the objective was, at the last look
	// peaks are the largest sizes so far of the variables, and of all that the method carries.
	peaks [2]float64
}

func newObserver(p *Problem, s engine.Settings) *observer {
	o := &observer{it: newIterate(p, s)}
	o.look(p.Output(nil, p.GivenStart))
	return o
}

func (o *observer) tune(s engine.Settings) {
	if m := o.it.problem.ModelFor(s); m != o.it.Model {
		o.it.adopt(m)
	}
}

// faint is the share of a vector below which an entry is shown as 0, since only a threshold makes one exactly that.
const faint = 1e-6

// look takes the entries of the variables. It returns the objective there, and their distance from the constraints.
func (o *observer) look(output []float64) (objective, distance float64) {
	it := o.it
	h := it.e.At(it.Mx, it.SetUnknowns(it.X, output))
	it.e.Prox(it.V, it.Mx, 1/(faint*linalg.Norm(it.Mx)+1e-100), nil)
	it.mark(it.Mx)
	for _, s := range it.Slices {
		if s.Kind != program.Penalty {
			distance = math.Hypot(distance, linalg.Distance(s.Of(it.Mx), s.Of(it.V)))
		}
	}
	objective = h + it.e.Price(it.Mx)
	if it.isBounded {
		linalg.Clip(it.solution, it.X, it.Lower, it.Upper)
		if distance = math.Hypot(distance, linalg.Distance(it.solution, it.X)); !tape.IsFinite(h) {
			h = it.e.At(nil, it.solution)
		}
	}
	if !tape.IsFinite(objective) { // an iterate may leave the domain, so the nearest point stands in for it
		objective = h + it.e.Price(it.V)
	}
	o.isUndefined = !tape.IsFinite(objective)
	return it.Sign*objective + 0, distance
}

// A motion is the squared lengths of a step, and of where it ends.
type motion struct{ step, size, swing float64 }

// add takes one more vector, and overwrites its last value with the step.
func (m *motion) add(now, before []float64) {
	linalg.SubTo(before, now, before)
	m.step, m.size, m.swing = m.step+linalg.Dot(before, before), m.size+linalg.Dot(now, now),
		m.swing+linalg.Probe(before)
}

// measure takes the motion of the variables, and that of all that the method carries. Each step is compared with its
// own size, and near 0 with a share of the largest so far, so that no change of units moves the stopping test.
func (o *observer) measure(output []float64, variables, all motion) engine.Measures {
	m := engine.Measures{Step: math.Sqrt(all.step), Swing: all.swing}
	least := faint * linalg.Largest(output)
	for _, value := range output {
		if math.Abs(value) > least {
			m.Nonzeros++
		}
	}
	for i, part := range [...]motion{variables, all} {
		size := math.Sqrt(part.size)
		if o.peaks[i] = max(o.peaks[i], min(size, 1e3*math.Sqrt(part.step))); part.step != 0 {
			m.Residual = max(m.Residual, math.Sqrt(part.step)/(size+1e-3*o.peaks[i]+1e-300))
		}
	}
	if o.isUndefined = false; tape.IsFinite(all.size) {
		m.Objective, m.Feasibility = o.look(output)
	} else {
		m.Objective = math.NaN()
	}
	return m
}

func (o *observer) state() engine.State {
	it := o.it
	it.markUnknowns(it.X)
	it.output = it.Output(it.output, it.X)
	state := engine.State{X: it.output, Pattern: it.pattern}
	if len(it.spectrum) > 0 {
		state.Spectrum = it.spectrum
	}
	return state
}

func (o *observer) keep(m *engine.Memory) {
	engine.Keep(m, &o.peaks)
	engine.KeepDerived(m, nil, o.it.X, o.it.spectrum)
	engine.KeepDerived(m, nil, o.it.pattern)
}

// blame words a fault, which may be nil.
func (o *observer) blame(fault error) string {
	switch {
	case fault != nil:
		words := fault.Error()
		return strings.ToUpper(words[:1]) + words[1:] + "."
	case o.isUndefined:
		return "The objective is not finite at the values that it gave the variables."
	}
	return ""
}

// setSizes gives each name its own, from a state's values.
func setSizes(state *engine.State, names []engine.Assignment) {
	for i, name := range names {
		if values := name.Of(state); len(values) == 1 {
			state.Sizes[i] = values[0]
		} else {
			state.Sizes[i] = linalg.Norm(values)
		}
	}
}
