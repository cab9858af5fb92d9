package grid

import (
	"fmt"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/bregman"
	"admmlab/engine/linalg"
)

const (
	keySize  = "pv_size"
	keyPrice = "pv_cost"
	keyEta   = "eta"

	// The paper raises its penalties for its larger grid.
	largeGrid = 100

	largeRho  engine.Unit = "ρ for a large grid"
	largeEta  engine.Unit = "η for a large grid"
	leastSize engine.Unit = "twice the mean demand"
)

var shared = []engine.Param{
	{
		Key: engine.Gamma, Symbol: "γ", Name: "push to 0 or 1", Defines: true,
		Hint: "The charge γ·u(1 − u) on a fraction of a unit. " +
			"It is concave, so it also pays u to go below 0 and above 1, if it can.",
		Default: 80, Valid: engine.NonNegative(), Slider: engine.Scale{Low: 1, High: 600, Log: true, Zero: true},
	},
	engine.Slider(engine.Param{
		Key:     engine.Mu,
		Hint:    "The strength of the spring that ties each bus to the centre z (the paper's α).",
		Default: 0.01, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.01, High: 1e5, Log: true},
	}),
	{
		Key: keySize, Name: "output of a unit", Defines: true, AtStart: true,
		Hint: "The most that one solar unit gives, per unit on 100 MVA. " +
			"The default is raised, if need be, to twice the mean demand of a bus.",
		Default: 0.008, Floor: leastSize, Valid: engine.Positive(),
	},
	{
		Key: keyPrice, Name: "price of a unit", Defines: true, Hint: "What installing one solar unit costs.",
		Default: 1, Valid: engine.NonNegative(),
	},
}

var symbols = []engine.Symbol{
	{Letter: "x", Meaning: "each bus's outputs, angle and u", Role: engine.IterateRole},
	{Letter: "u", Meaning: "its fraction of a solar unit"},
	{Letter: "y", Meaning: "the slacks", Role: engine.CopyRole},
	{Letter: "r", Meaning: "the violation"},
	{Letter: "A", Meaning: "the inequalities' matrix"},
	{Letter: "b", Meaning: "their bounds"},
}

func (n *Network) measure(u engine.Unit) float64 {
	switch {
	case u == leastSize:
		return 2 * n.demand / float64(len(n.Buses))
	case len(n.Buses) <= largeGrid:
		return 0
	case u == largeRho:
		return 6000
	}
	return 3000
}

// A sizeCheck is cached, because on a meshed grid it takes a quadratic programme.
type sizeCheck struct {
	size float64
	err  error
}

// check refuses a size of unit with which there is no plan at all.
func (n *Network) check(s engine.Settings) error {
	size := s.Get(keySize)
	if last := n.checked.Load(); last != nil && last.size == size {
		return last.err
	}
	var err error
	if needed := n.unitsNeeded(size); needed > float64(len(n.Buses))+slack {
		err = fmt.Errorf("covering half the demand takes %.4g units of %s = %g, but there are only %d buses",
			math.Ceil(needed), keySize, size, len(n.Buses))
	} else if n.newPricer(s).price(linalg.Places(len(n.Buses))) == nil {
		err = fmt.Errorf("no plan exists: even with a unit of %s = %g at every bus, "+
			"the generators and lines cannot meet the demand", keySize, size)
	}
	n.checked.Store(&sizeCheck{size, err})
	return err
}

// betaParam is that of every Bregman method.
func betaParam() engine.Param {
	params := bregman.BPL.Params
	return params[slices.IndexFunc(params, func(p engine.Param) bool { return p.Key == engine.Beta })]
}
