package grid

import (
	"math"
	"slices"

	"admmlab/engine"
)

var scaleParam = engine.ScalingParam(
	"Our extension: iterate with powers and angles in units that suit the paper's penalties, as per-unit " +
		"values do. x stays in your own units.")

// A scaled network is one restated in other units, by powers of ten.
type scaled struct {
	*Network
	size  float64         // of a solar unit
	units [PerBus]float64 // of each variable, in the given network's
}

// scaledFor leaves a network as it is if its figures are already of the usual per-unit sizes, or the settings do not
// ask for scaling.
func (n *Network) scaledFor(s engine.Settings) scaled {
	size := s.Get(keySize)
	if !s.IsScaled() || len(n.Lines) == 0 {
		return scaled{n, size, [PerBus]float64{1, 1, 1, 1}}
	}
	power := unitFor(size, 0.01)
	angle := 1 / unitFor(n.medianSusceptance()/power, 10)
	restated := &Network{
		Buses: slices.Clone(n.Buses), Lines: slices.Clone(n.Lines), Tree: n.Tree, demand: n.demand / power,
	}
	for i := range restated.Buses {
		b := &restated.Buses[i]
		b.Demand, b.Capacity, b.A, b.B = b.Demand/power, b.Capacity/power, b.A*power*power, b.B*power
	}
	for i := range restated.Lines {
		l := &restated.Lines[i]
		l.Susceptance, l.Limit = l.Susceptance*angle/power, l.Limit/power
	}
	return scaled{restated, size / power, [PerBus]float64{Solar: power, Generated: power, Angle: angle, Installed: 1}}
}

// unitFor returns 1 for a value from a tenth of the usual one to a hundred times it, and otherwise the power of ten
// that brings it nearest.
func unitFor(value, usual float64) float64 {
	if value >= usual/10 && value <= 100*usual {
		return 1
	}
	return math.Pow(10, math.Round(math.Log10(value/usual)))
}

func (n *Network) medianSusceptance() float64 {
	var sizes []float64
	for _, line := range n.Lines {
		sizes = append(sizes, math.Abs(line.Susceptance))
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

// inGivenUnits returns a model's Show, which replaces x and the centre by copies in the given network's units.
func (n scaled) inGivenUnits(show func(*engine.State) int) func(*engine.State) int {
	if n.units == [PerBus]float64{1, 1, 1, 1} {
		return show
	}
	var x, centre []float64 // the solver's own
	return func(state *engine.State) int {
		if x == nil {
			x, centre = state.X, state.Centre
			state.X, state.Centre = slices.Clone(x), slices.Clone(centre)
		}
		for i := range x {
			state.X[i], state.Centre[i] = x[i]*n.units[i%PerBus], centre[i]*n.units[i%PerBus]
		}
		return show(state)
	}
}
