package engine

import (
	"slices"
	"unsafe"
)

// A Keeper is a Solver whose iterate can be saved and restored, so that a run can
// return to an earlier iteration without replaying every one before it. The lists
// of float64 that it passes to [KeepAll] are also the variables of its [StepMap].
type Keeper interface {
	Solver
	// Keep passes [Keep], [KeepAll] or [KeepDerived] whatever one iteration leaves
	// for the next, always in the same order. What Tune sets may be left out.
	Keep(*Memory)
}

// A Memory holds a copy of a solver's iterate. The one method [Keeper.Keep] both
// fills it and reads it back, so the two cannot disagree.
type Memory struct {
	items []any
	bytes int
	use   memoryUse
	found *Variables // filled in while listing
}

type memoryUse int

const (
	saving memoryUse = iota
	restoring
	listing
)

// Keep saves or restores values by assignment, so they must not point to anything that the solver will write to.
func Keep[T any](m *Memory, values ...*T) {
	for _, value := range values {
		switch m.use {
		case saving:
			m.items = append(m.items, *value)
		case restoring:
			*value, m.items = m.items[0].(T), m.items[1:]
		}
	}
}

// KeepAll saves or restores the entries of slices.
func KeepAll[S ~[]T, T any](m *Memory, lists ...S) {
	for _, list := range lists {
		switch m.use {
		case saving:
			m.items, m.bytes = append(m.items, slices.Clone(list)), m.bytes+sizeOf(list)
		case restoring:
			copy(list, m.items[0].(S))
			m.items = m.items[1:]
		case listing:
			if numbers, ok := any([]T(list)).([]float64); ok {
				m.found.Lists = append(m.found.Lists, numbers)
			}
		}
	}
}

// KeepDerived is KeepAll for lists that are not variables of the method: a product such as Mx that is kept to save
// work, the last iterate that a step is measured from, or the start of an inner solve. After the variables have been
// disturbed, refresh is called, unless it is nil, to work out again whatever follows from them.
func KeepDerived[S ~[]T, T any](m *Memory, refresh func(), lists ...S) {
	switch {
	case m.use != listing:
		KeepAll(m, lists...)
	case refresh != nil:
		m.found.refreshes = append(m.found.refreshes, refresh)
	}
}

// KeepGrowing is KeepDerived for lists that are made only when they are needed, and so may have any length.
func KeepGrowing(m *Memory, lists ...*[]float64) {
	for _, list := range lists {
		if m.use == restoring {
			*list = append((*list)[:0], m.items[0].([]float64)...)
		}
		KeepDerived(m, nil, *list)
	}
}

func sizeOf[S ~[]T, T any](list S) int { return len(list) * int(unsafe.Sizeof(list[0])) }

func memoryOf(k Keeper) (m Memory) {
	k.Keep(&m)
	return m
}

// restore leaves m as it is, so that it can be used again.
func (m Memory) restore(to Keeper) {
	m.use = restoring
	to.Keep(&m)
}
