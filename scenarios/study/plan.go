package study

import (
	"context"
	"slices"
	"strings"

	"admmlab/scenarios"
)

// A Plan is a study as a value, which can be saved and repeated. With entries it is a race, and with an axis a map.
// With neither, it is the base on every member of a family.
type Plan struct {
	Base   scenarios.Experiment
	Family *Family // nil for one problem
	Limit  int     // of iterations; 0 leaves it to each problem

	Entries []scenarios.Experiment
	X, Y    Axis
	// Follows has, by a cell's own assignments joined with spaces, any others that follow from them.
	Follows map[string][]string
}

// IsMap reports whether the plan has an axis.
func (p *Plan) IsMap() bool { return p.X.Key != "" }

// Map returns the plan's, still empty.
func (p *Plan) Map(instance *scenarios.Instance) (*Map, error) {
	m, err := NewMap(p.Base, instance, p.X, p.Y, p.Limit)
	if err != nil {
		return nil, err
	}
	if m.Family = p.Family; len(p.Follows) > 0 {
		m.Variant = func(_ context.Context, assignments []string) (scenarios.Experiment, error) {
			return varied(p.Base, slices.Concat(p.Follows[strings.Join(assignments, " ")], assignments))
		}
	}
	return m, nil
}

// varied takes solver=ID first, if at all.
func varied(e scenarios.Experiment, assignments []string) (scenarios.Experiment, error) {
	by := scenarios.Setup{}
	if id, isSolver := strings.CutPrefix(assignments[0], "solver="); isSolver {
		by.Solver, assignments = id, assignments[1:]
	}
	setup := e.Amended(by)
	setup.Set = append(setup.Set, assignments...)
	return setup.Resolve()
}

// Plan returns the map as a value. Whatever its Variant has chosen for a cell is written down, so that no better
// default can change it.
func (m *Map) Plan() *Plan {
	p := &Plan{Base: m.Experiment, Family: m.Family, Limit: m.Limit, X: m.X, Y: m.Y, Follows: map[string][]string{}}
	if m.Y.Key == "" {
		p.Y = Axis{}
	}
	if m.Variant == nil && m.Family != nil {
		return p
	}
	if m.Family == nil {
		p.Base.Settings, _ = m.instance.Task(m.Solver).Resolve(m.Settings)
	}
	for cell := range m.Cells() {
		own := []string{m.X.Key + "=" + m.X.Format(m.X.Values[cell.Column])}
		if m.Y.Key != "" {
			own = append(own, m.Y.Key+"="+m.Y.Format(m.Y.Values[cell.Row]))
		}
		if others := p.following(cell, own); len(others) > 0 {
			p.Follows[strings.Join(own, " ")] = others
		}
	}
	return p
}

func (p *Plan) following(cell *Cell, own []string) (others []string) {
	if cell.Refusal != nil {
		return nil
	}
	used := cell.asked
	if p.Family == nil {
		used.Settings = cell.Settings
	}
	if used.Solver != p.Base.Solver {
		return slices.Concat([]string{"solver=" + used.Solver.ID}, used.Assignments())
	}
	expected := p.Base.Assignments()
	return slices.DeleteFunc(used.Assignments(), func(assignment string) bool {
		return slices.Contains(own, assignment) || slices.Contains(expected, assignment)
	})
}

// PlanOf returns a race as a value, with the settings that its runs began with.
func PlanOf(runners []Runner, limit int) *Plan {
	p := &Plan{Limit: limit}
	for _, r := range runners {
		e := r.Experiment
		e.Settings = r.Initial
		p.Entries = append(p.Entries, e)
	}
	p.Base = p.Entries[0]
	return p
}
