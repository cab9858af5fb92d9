// The exact method of segments.go as a solver. It needs one iteration, which the driver takes in pieces.

package composite

import (
	"context"
	"errors"
	"fmt"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

var dynamicUpdates = []string{
	"Cₚ(t) ← min over s of Cₚ₋₁(s) + the misfit of one level to the points from s to t",
	"x ← the levels of the best pieces, for {k} jumps",
}

const (
	keyK = "k"
	// maxTable bounds k·n, the entries of the table, to 200 MB.
	maxTable = 50_000_000
)

// DynamicProgramming is the solver dynamic-programming, for the x nearest to y with at most k jumps.
var DynamicProgramming = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "dynamic-programming", Name: "Dynamic programming (exact)",
		Source: "Bellman's segmentation, with Rigaill's pruning", Added: true,
		Params: []engine.Param{
			{
				Key: keyK, Symbol: keyK, Name: "jumps allowed", Hint: "The most jumps that x may have.",
				Defines: true, Default: 1, Integer: true, Valid: engine.Range{Max: 1e6},
			},
			engine.Tolerance(1e-8, "the error, which is 0 after one iteration,"),
		},
		Absent: map[string]string{
			engine.Rho:   "it is exact in one iteration",
			engine.Alpha: "there is no multiplier",
			engine.Beta:  "there is no proximal centre to smooth",
			engine.Mu:    "there is no proximal term",
			engine.Gamma: noGamma,
		},
		Step: "‖Δx‖", Updates: dynamicUpdates,
		Symbols: []engine.Symbol{
			{Letter: "C", Meaning: "the least misfit of p pieces to the first t points"},
			{Letter: "s", Meaning: "where the last piece begins"},
			{Letter: "t", Meaning: "a point"},
		},
	},
	Check: func(p *Problem, s engine.Settings) error {
		h, _ := p.H.(smooth.Distance)
		n := len(h.Target)
		if n < 2 || p.P == nil || p.M != (linalg.Differences{N: n}) {
			return errors.New("dynamic-programming solves only the fit of steps to a series")
		}
		if _, err := p.P(s); err != nil || s.Int(keyK)*n <= maxTable {
			return err
		}
		return fmt.Errorf("on %d points, dynamic-programming has room for a k of at most %d", n, maxTable/n)
	},
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		h := p.H.(smooth.Distance)
		n := h.Len()
		s := &dynamic{
			h: h, x: make([]float64, n), oldX: make([]float64, n),
			jumps: make([]float64, n-1), support: make([]engine.Cell, n-1), solvedFor: -1,
		}
		s.markJumps()
		s.Tune(settings, "")
		return s
	},
}

type dynamic struct {
	h              smooth.Distance
	table          *segmenter // nil between iterations
	k, solvedFor   int
	x, oldX, jumps []float64
	support        []engine.Cell
}

func (s *dynamic) Tune(settings engine.Settings, _ string) { s.k = settings.Int(keyK) }

// Advance fills in a piece of the table.
func (s *dynamic) Advance() bool {
	if s.solvedFor == s.k {
		return true
	}
	if s.table == nil {
		s.table = newSegmenter(s.h.Target, s.k)
	}
	return s.table.advance()
}

func (s *dynamic) Step() engine.Measures {
	copy(s.oldX, s.x)
	s.fillTable()
	s.updateX()
	return engine.Measures{Objective: s.h.Eval(nil, s.x), Step: linalg.Distance(s.x, s.oldX), Nonzeros: s.markJumps()}
}

// fillTable takes the pieces that the driver has not taken yet.
func (s *dynamic) fillTable() {
	for !s.Advance() {
	}
}

func (s *dynamic) updateX() {
	if s.table != nil {
		s.table.fit(s.x)
		s.table, s.solvedFor = nil, s.k
	}
}

func (s *dynamic) markJumps() int {
	linalg.Differences{N: len(s.x)}.Apply(s.jumps, s.x)
	return engine.MarkNonzeros(s.support, s.jumps)
}

func (s *dynamic) State() engine.State { return engine.State{X: s.x, Pattern: s.support} }

func (s *dynamic) Keep(m *engine.Memory) {
	engine.KeepAll(m, s.x)
	engine.KeepAll(m, s.support)
	engine.Keep(m, &s.solvedFor)
}
