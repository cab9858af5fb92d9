package tape

import "admmlab/engine/linalg"

// An argument is a form, made quick to sweep. A row of a dense matrix has a term in each of a run of slots, and the
// vector kernels take such a run several times faster.
type argument struct {
	Form
	first int
	run   []float64 // the weights, if they are a long run from the slot first; otherwise nil
}

func argumentOf(f Form) argument {
	const shortestRun = 16
	a, n := argument{Form: f}, len(f.Terms)
	if n >= shortestRun && f.Terms[n-1].Slot-f.Terms[0].Slot == n-1 {
		a.first = f.Terms[0].Slot
		a.run = make([]float64, f.Terms[n-1].Slot-a.first+1)
		for _, t := range f.Terms {
			a.run[t.Slot-a.first] = t.Weight
		}
	}
	return a
}

func (a *argument) dot(slots []float64) float64 {
	if a.run == nil {
		return a.Dot(slots)
	}
	return linalg.Dot(a.run, slots[a.first:][:len(a.run)])
}

func (a *argument) addTo(slots []float64, scale float64) {
	if a.run == nil {
		a.AddTo(slots, scale)
	} else {
		linalg.AddScaled(slots[a.first:][:len(a.run)], scale, a.run)
	}
}

// A step is an operation as the sweeps take it.
type step struct {
	curve Curve
	a, b  argument
}

func stepOf(o Operation) step {
	if o.IsSquare() { // which needs its argument only once
		return step{curve: func(u float64) (_, _, _ float64) { return u * u, 2 * u, 2 }, a: argumentOf(o.A)}
	}
	return step{o.Curve, argumentOf(o.A), argumentOf(o.B)}
}
