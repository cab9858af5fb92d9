// The exact solver for binary segmentation. For x in {0, 1}ⁿ,
//
//	(Roughness/2)‖∇x‖² + qᵀx
//
// is, but for a constant, the capacity of a cut: Roughness/2 between neighbours,
// −qᵢ from the source where that is positive, and otherwise qᵢ to the sink. The pixels
// on the source's side of a minimum cut are the ones. Dinic's method finds the cut,
// and each piece of the one iteration is one of its phases.

package mpec

import (
	"context"
	"errors"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var graphCutUpdates = []string{
	"x ← one side of the minimum cut",
}

// GraphCut is the solver graph-cut.
var GraphCut = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "graph-cut", Name: "Graph cut (exact)", Source: "the exact method in " + paper,
		Params: []engine.Param{engine.Tolerance(1e-5, "the error, which is 0 after one iteration,")},
		Absent: absentFromDirect("it is exact in one iteration"), Step: "‖Δx‖",
		Updates: graphCutUpdates,
	},
	Measure: (*Problem).measure,
	Check: func(p *Problem, s engine.Settings) error {
		if err := p.check(s); err != nil {
			return err
		}
		_, onGrid := p.G.(linalg.Gradient)
		if !onGrid || p.Linear == nil || p.Weigh(s).Ridge != 0 || p.B != BinaryB(len(p.Linear)) {
			return errors.New("graph-cut solves only binary segmentation")
		}
		return nil
	},
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		grid, n := p.G.(linalg.Gradient), len(p.Linear)
		s := &graphCut{
			evaluator: newEvaluator(p, settings), grid: grid, offsets: [4]int{1, -1, grid.Cols, -grid.Cols},
			supply: make([]float64, n), room: make([][4]float64, n),
			level: make([]int32, n), tried: make([]uint8, n), queue: make([]int32, 0, n),
			x: make([]float64, n), move: make([]float64, n), r: make([]float64, 2*n),
			support: slices.Repeat([]engine.Cell{engine.Off}, 2*n),
		}
		s.Tune(settings, "")
		return s
	},
}

// BinaryB, with [BinaryC], gives r = (x, x − 1). With a budget of n, that says that x is binary.
func BinaryB(n int) linalg.Operator { return linalg.Copies{N: n, Count: 2} }

// BinaryC goes with [BinaryB].
func BinaryC(n int) []float64 { return append(make([]float64, n), slices.Repeat([]float64{1}, n)...) }

type graphCut struct {
	evaluator
	grid    linalg.Gradient
	offsets [4]int // to each neighbour; the opposite of direction d is d^1

	supply []float64    // left to come from the source; if negative, left to go to the sink
	room   [][4]float64 // left on the edge to each neighbour
	level  []int32      // distance from the source, or −1
	tried  []uint8      // directions exhausted in this phase
	queue  []int32
	solved bool

	x, move, r []float64
	support    []engine.Cell
}

func (s *graphCut) Tune(settings engine.Settings, _ string) {
	s.Terms, s.solved = s.Weigh(settings), false
	for i, q := range s.Linear {
		row, col := i/s.grid.Cols, i%s.grid.Cols
		s.supply[i], s.room[i] = -q, [4]float64{}
		for d, exists := range [4]bool{col+1 < s.grid.Cols, col > 0, row+1 < s.grid.Rows, row > 0} {
			if exists {
				s.room[i][d] = s.Roughness / 2
			}
		}
	}
}

func (s *graphCut) Advance() bool {
	if !s.solved {
		s.solved = !s.findLevels()
	}
	if s.solved {
		return true
	}
	clear(s.tried)
	for i, level := range s.level {
		if level == 0 {
			s.supply[i] -= s.push(i, s.supply[i])
		}
	}
	return false
}

// findLevels searches outwards from the source, and reports whether it reaches the sink.
func (s *graphCut) findLevels() (reached bool) {
	s.queue = s.queue[:0]
	for i, supply := range s.supply {
		s.level[i] = -1
		if supply > 0 {
			s.level[i], s.queue = 0, append(s.queue, int32(i))
		}
	}
	for head := 0; head < len(s.queue); head++ {
		i := int(s.queue[head])
		reached = reached || s.supply[i] < 0
		for d, room := range s.room[i] {
			if j := i + s.offsets[d]; room > 0 && s.level[j] < 0 {
				s.level[j], s.queue = s.level[i]+1, append(s.queue, int32(j))
			}
		}
	}
	return reached
}

// push sends up to so much flow from pixel i towards the sink, a level at a time,
// and returns how much it sent.
func (s *graphCut) push(i int, most float64) float64 {
	left := most
	if drained := min(left, -s.supply[i]); drained > 0 {
		s.supply[i] += drained
		left -= drained
	}
	for left > 0 && s.tried[i] < 4 {
		d := s.tried[i]
		if j := i + s.offsets[d]; s.room[i][d] > 0 && s.level[j] == s.level[i]+1 {
			offered := min(left, s.room[i][d])
			sent := s.push(j, offered)
			s.room[i][d] -= sent
			s.room[j][d^1] += sent
			left -= sent
			if left == 0 {
				break // this edge may have room still
			}
		}
		s.tried[i]++
	}
	return most - left
}

func (s *graphCut) Step() engine.Measures {
	s.maximiseFlow()
	s.readCut()

	s.residual(s.r, s.x)
	nonzeros := engine.MarkNonzeros(s.support, s.r)
	return engine.Measures{Objective: s.value(s.x), Step: linalg.Norm(s.move), Nonzeros: nonzeros}
}

// maximiseFlow takes the phases that the driver has not taken yet.
func (s *graphCut) maximiseFlow() { advanceToEnd(s.Advance) }

// readCut sets x to 1 at the pixels that the source can still reach, and to 0 elsewhere.
func (s *graphCut) readCut() {
	for i, old := range s.x {
		s.x[i] = float64(oneIf(s.level[i] >= 0))
		s.move[i] = s.x[i] - old
	}
}

func (s *graphCut) State() engine.State { return engine.State{X: s.x, Pattern: s.support} }

func (s *graphCut) Keep(m *engine.Memory) { engine.KeepAll(m, s.x) } // the cut itself is found again
