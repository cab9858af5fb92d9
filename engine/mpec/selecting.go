package mpec

import (
	"math"

	"admmlab/engine"
	"admmlab/engine/internal/kernel"
)

// selecting is what the two MPEC methods share: the x-step, and a selector that
// is 1 where r is allowed to be nonzero.
type selecting struct {
	xStep
	cap      capper
	selector []float64
	support  []engine.Cell // of z, whose zeros are exact; those of r are not
}

func newSelecting(p *Problem, settings engine.Settings) selecting {
	m := len(p.newPattern())
	s := selecting{
		xStep: newXStep(p, settings), cap: newCapper(m),
		selector: make([]float64, m), support: make([]engine.Cell, m),
	}
	p.mark(s.support, s.z)
	return s
}

// updateSelector minimises the quadratic that has been set in cap. A fixed entry gains nothing, and so stays at 0.
func (s *selecting) updateSelector() {
	clearAt(s.cap.a, s.zeros)
	s.cap.minimise(s.selector, float64(s.Budget))
}

func (s *selecting) measureGap(gap float64) engine.Measures {
	m := s.measure(s.x, s.oldX, gap)
	// A multiplier only ever approaches the size that would hold its entry at 0, so
	// outside the selector, what is left below this does not count.
	trace := 1e-3 * kernel.MaxNorm(s.counted(s.z))
	for i, z := range s.counted(s.z) {
		on := oneIf(math.Abs(z) > trace) | oneIf(z != 0)&oneIf(s.selector[i] > 0.5)
		s.support[i] = [...]engine.Cell{engine.Off, engine.On}[on]
		m.Nonzeros += on
	}
	return m
}

// State implements engine.Solver.
func (s *selecting) State() engine.State {
	return engine.State{X: s.x, Centre: s.centre, Selector: s.selector, Pattern: s.support}
}
