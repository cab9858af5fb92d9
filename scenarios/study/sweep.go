package study

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math/bits"
	"slices"
	"sync/atomic"

	"admmlab/engine"
	"admmlab/engine/parallel"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// SweepIterations is the default limit on the iterations of a map's cell.
const SweepIterations = 3000

// A Map is a run for each pair of values of two settings. It may be read while it is being filled.
type Map struct {
	scenarios.Experiment // for the settings that do not vary
	X, Y                 Axis
	Limit                int // of iterations
	// Variant, if set, returns the experiment with some assignments, and with whatever else follows from them. By
	// default, a cell's settings move alone, as sliders do. It must be safe for concurrent use.
	Variant func(ctx context.Context, assignments []string) (scenarios.Experiment, error)
	// Assesses has each cell's answer worked out in full, which can take far longer than its run.
	Assesses bool
	// Family, if set, makes each cell a run on all its members.
	Family *Family

	instance *scenarios.Instance
	latest   atomic.Pointer[prepared] // of a problem other than the map's own
	cells    []atomic.Pointer[Cell]
	filled   atomic.Int64
	boundary atomic.Pointer[[]engine.Point]
	rules    atomic.Pointer[[]Outcome]
}

// A Cell is one run of a map.
type Cell struct {
	Outcome
	Column, Row int
	Solved      bool // its answer passes the check; known only if the map assesses
	Theory      engine.Theory
	// Radius is the spectral radius of the linearised iteration, or 0 where the scenario has none.
	Radius float64

	asked scenarios.Experiment // before its settings were resolved
}

// Experiment returns the one that the cell ran. On a family, that is the lead.
func (c *Cell) Experiment() scenarios.Experiment { return c.asked }

// NewMap returns an empty map. With a zero y, it has one row.
func NewMap(e scenarios.Experiment, instance *scenarios.Instance, x, y Axis, limit int) (*Map, error) {
	if x.Key == y.Key {
		return nil, fmt.Errorf("both axes are %s; choose two settings", x.Key)
	}
	if y.Key == "" {
		y.Values = []float64{0}
	}
	cells := make([]atomic.Pointer[Cell], len(x.Values)*len(y.Values))
	return &Map{Experiment: e, X: x, Y: y, Limit: limit, instance: instance, cells: cells}, nil
}

// Progress returns how many cells are filled, and how many there are.
func (m *Map) Progress() (filled, all int) { return int(m.filled.Load()), len(m.cells) }

// Cell returns nil for a cell that is not yet filled.
func (m *Map) Cell(column, row int) *Cell { return m.cells[row*len(m.X.Values)+column].Load() }

// Cells yields the filled cells, row by row.
func (m *Map) Cells() iter.Seq[*Cell] {
	return func(yield func(*Cell) bool) {
		for i := range m.cells {
			if cell := m.cells[i].Load(); cell != nil && !yield(cell) {
				return
			}
		}
	}
}

// Nearest returns the cell or, if that is not yet filled, the nearby one of a coarser grid. It may be nil.
func (m *Map) Nearest(column, row int) *Cell {
	for grain := 1; grain <= 2*max(column, row, 1); grain *= 2 {
		if cell := m.Cell(column/grain*grain, row/grain*grain); cell != nil {
			return cell
		}
	}
	return nil
}

// Fill runs every cell that is still empty, from a coarse grid to the finest. The only error is the context's.
func (m *Map) Fill(ctx context.Context) error {
	width, order := len(m.X.Values), make([]int, len(m.cells))
	for i := range order {
		order[i] = i
	}
	coarseness := func(i int) int { return bits.TrailingZeros(uint(i%width | i/width)) }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(coarseness(b), coarseness(a)) })
	return parallel.Each(ctx, len(order), func(i int) {
		if slot := &m.cells[order[i]]; slot.Load() == nil {
			if cell := m.run(ctx, order[i]%width, order[i]/width); ctx.Err() == nil && slot.CompareAndSwap(nil, cell) {
				m.filled.Add(1)
			}
		}
	})
}

func (m *Map) run(ctx context.Context, column, row int) *Cell {
	cell := &Cell{Column: column, Row: row}
	e, instance, err := m.prepare(ctx, column, row)
	if err != nil {
		cell.Refusal = err
		return cell
	}
	cell.Outcome, cell.asked = m.try(ctx, e, instance, m.Assesses), e
	if cell.Solved = m.Assesses && cell.AnswerSolved; cell.Refusal != nil {
		return cell
	}
	settings, _ := instance.Task(e.Solver).Resolve(e.Settings)
	if cell.Settings = settings; m.Family == nil {
		cell.Theory, cell.Radius = instance.Task(e.Solver).Theory(settings), instance.SpectralRadius(e.Solver, settings)
	}
	return cell
}

func (m *Map) try(ctx context.Context, e scenarios.Experiment, instance *scenarios.Instance, assesses bool) Outcome {
	j := job{Budget: experiment.Budget{Iterations: m.Limit}, assesses: assesses}
	if m.Family != nil {
		return summed(m.Family.inTurn(ctx, e, m.Family.all(), j, nil))
	}
	o, _ := solve(ctx, e, instance, j)
	return o
}

type prepared struct {
	scenarios.Experiment
	instance *scenarios.Instance
	err      error // why there is none
}

// prepare returns a cell's experiment. A cell may have a problem of its own, as when an axis belongs to the generator.
func (m *Map) prepare(ctx context.Context, column, row int) (scenarios.Experiment, *scenarios.Instance, error) {
	e, err := m.experimentAt(ctx, column, row)
	if err != nil || e.SameProblem(m.Experiment) {
		return e, m.instance, err
	}
	if known := m.latest.Load(); known != nil && e.SameProblem(known.Experiment) {
		return e, known.instance, nil
	}
	instance, err := e.Prepare(ctx, nil)
	if err == nil {
		m.latest.Store(&prepared{Experiment: e, instance: instance})
	}
	return e, instance, err
}

func (m *Map) experimentAt(ctx context.Context, column, row int) (e scenarios.Experiment, err error) {
	e = m.Experiment
	var assignments []string
	set := func(a Axis, i int) {
		switch _, ofSolver := e.Settings.Param(a.Key); {
		case err != nil || a.Key == "":
		case m.Variant != nil:
			assignments = append(assignments, a.Key+"="+a.Format(a.Values[i]))
		case ofSolver:
			e.Settings, err = e.Settings.With(a.Key, a.Values[i])
		default:
			e, err = e.WithProblem(a.Key, a.Values[i])
		}
	}
	set(m.X, column)
	set(m.Y, row)
	if m.Variant != nil {
		return m.Variant(ctx, assignments)
	}
	return e, err
}
