package engine

import (
	"slices"
	"unsafe"
)

// A Keeper is a Solver whose iterate can be saved and restored, so that a run can
// return to an earlier iteration without replaying every one before it. The lists
// of float64 that it passes to [KeepAll] are also the variables that an analysis of
// stability disturbs.
type Keeper interface {
	Solver
	// Keep passes [Keep] or [KeepAll] whatever one iteration leaves for the next,
	// always in the same order. What Tune sets may be left out.
	Keep(*Memory)
}

// A Memory holds a copy of a solver's iterate. The one method [Keeper.Keep] both
// fills it and reads it back, so the two cannot disagree.
type Memory struct {
	items     []any
	bytes     int
	restoring bool

	variables [][]float64 // the solver's own lists
	refreshes []func()
}

// Keep saves or restores values by assignment, so they must not point to anything that the solver will write to.
func Keep[T any](m *Memory, values ...*T) {
	for _, value := range values {
		if m.restoring {
			*value, m.items = m.items[0].(T), m.items[1:]
		} else {
			m.items = append(m.items, *value)
		}
	}
}

// KeepAll saves or restores the entries of slices.
func KeepAll[S ~[]T, T any](m *Memory, lists ...S) {
	for _, list := range lists {
		if m.restoring {
			copy(list, m.items[0].(S))
			m.items = m.items[1:]
		} else {
			m.items, m.bytes = append(m.items, slices.Clone(list)), m.bytes+sizeOf(list)
		}
		if numbers, ok := any([]T(list)).([]float64); ok && m.restoring {
			m.variables = append(m.variables, numbers)
		}
	}
}

// KeepDerived is KeepAll for lists that are not variables of the method: a product such as Mx that is kept to save
// work, the last iterate that a step is measured from, or the start of an inner solve. After the variables have been
// disturbed, refresh is called, unless it is nil, to work out again whatever follows from them.
func KeepDerived[S ~[]T, T any](m *Memory, refresh func(), lists ...S) {
	variables := len(m.variables)
	KeepAll(m, lists...)
	m.variables = m.variables[:variables]
	if refresh != nil && m.restoring {
		m.refreshes = append(m.refreshes, refresh)
	}
}

func sizeOf[S ~[]T, T any](list S) int { return len(list) * int(unsafe.Sizeof(list[0])) }

// restore leaves m as it is, so that it can be used again.
func (m Memory) restore(to Keeper) {
	m.restoring = true
	to.Keep(&m)
}
