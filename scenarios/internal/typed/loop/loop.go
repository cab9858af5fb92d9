// Package loop runs the lines of a typed method, once they have been compiled. Every number has a slot in one memory,
// and each instruction fills some slots from earlier ones. There is no branch, so an iteration always ends.
package loop

import (
	"fmt"

	"admmlab/engine"
	"admmlab/scenarios/internal/program/tape"
)

// Counter is the slot of k.
const Counter = 0

// A Layout places the names in the memory. It is the same at every setting of the sliders.
type Layout struct {
	Names []Name
	// Assignments have their values in the slots from Values up to Shared, and count from the first of those.
	Assignments    []engine.Assignment
	Values, Shared int
}

// A Name is one that the loop assigns.
type Name struct {
	Name string
	// Kept is the first of the slots that hold it between iterations, and Result that of its last assignment.
	Kept, Result, Len int
	// IsCarried says that it is read before it is assigned.
	IsCarried bool
	// IsSchedule says that it does not depend on the variables, as a step size of 1/k does not.
	IsSchedule bool
}

// A Loop is a method at one setting of the sliders. It is never modified.
type Loop struct {
	*Layout
	Slots int
	// Start has the slots before the values, as they are before the first iteration.
	Start        []float64
	Instructions []Instruction
}

// An Instruction is a part of a line.
type Instruction struct {
	Line int
	// Work is about its multiplications.
	Work float64
	// On returns the function that carries it out in a memory.
	On func(memory []float64) func() error
}

// A Machine runs a loop. It is for one goroutine.
type Machine struct {
	*Loop
	Memory []float64
	steps  []func() error
	next   int
	fault  error
}

// NewMachine returns one that is before the first iteration.
func (l *Loop) NewMachine() *Machine {
	m := &Machine{Loop: l, Memory: make([]float64, l.Slots)}
	copy(m.Memory, l.Start)
	for _, instruction := range l.Instructions {
		m.steps = append(m.steps, instruction.On(m.Memory))
	}
	return m
}

// Advance carries out a few milliseconds of the instructions, and reports whether none is left.
func (m *Machine) Advance() (isDone bool) {
	const piece = 5e6
	if m.next == 0 {
		m.fault = nil
	}
	for work := 0.0; m.next < len(m.steps) && work < piece && m.fault == nil; m.next++ {
		if err := m.steps[m.next](); err != nil {
			m.fault = fmt.Errorf("on line %d, %w", m.Instructions[m.next].Line, err)
		}
		work += m.Instructions[m.next].Work
	}
	return m.next == len(m.steps) || m.fault != nil
}

// Finish ends the iteration. It reports false if a line could not be worked out.
func (m *Machine) Finish() bool {
	for !m.Advance() {
	}
	m.next = 0
	m.Memory[Counter]++
	return m.fault == nil
}

// Fault names the first line of the last iteration that failed or was not finite. It is nil if there was none.
func (m *Machine) Fault() error {
	for _, a := range m.Assignments {
		values := m.Memory[m.Values+a.First:][:a.Rows*a.Cols]
		if m.fault == nil && !tape.IsFinite(values...) {
			return fmt.Errorf("line %d gave %s a value that is not finite", a.Line, a.Name)
		}
	}
	return m.fault
}
