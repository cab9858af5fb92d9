package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/internal/typed/loop"
	"admmlab/scenarios/internal/typed/model"
)

// Own is the solver own: the lines between repeat and end, just as they were typed.
var Own = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "own", Name: "Your method", Added: true, Params: ownParams, Slack: 1e-5,
		Source:      "the lines of your text between repeat and end",
		Feasibility: "distance from the constraints", Step: "‖Δ‖",
		Updates: []string{"the lines between `repeat` and `end`, in order"},
	},
	Measure: measureText(1),
	Check: func(p *Problem, s engine.Settings) error {
		if p.Method == nil {
			return errors.New(`own runs the lines between "repeat" and "end", and this text has none`)
		}
		return p.checkGamma(s)
	},
	New: func(_ context.Context, p *Problem, s engine.Settings) engine.Solver {
		own := &own{observer: newObserver(p, s), method: p.Method, output: make([]float64, p.Outputs())}
		own.names = engine.Info{Assignments: p.Method.Assignments}.Names()
		own.sizes = make([]float64, len(own.names))
		own.Tune(s, "")
		return own
	},
}

type own struct {
	*observer
	method        *model.Method
	machine       *loop.Machine
	refusal       error // of the present settings
	names         []engine.Assignment
	output, sizes []float64
}

func settingOf(s engine.Settings) (setting model.Setting) {
	for i, key := range model.Sliders {
		setting[i] = s.Get(key)
	}
	return setting
}

// Tune keeps the names' values, but for one that starts at the slider which has moved.
func (s *own) Tune(settings engine.Settings, changed string) {
	s.tune(settings)
	compiled, err := s.method.At(settingOf(settings))
	if s.refusal = err; err != nil {
		compiled = s.method.First
	}
	if s.machine != nil && s.machine.Loop == compiled {
		return
	}
	next := compiled.NewMachine()
	if s.machine != nil {
		copy(next.Memory, s.machine.Memory[:next.Shared])
	}
	for _, name := range next.Names {
		if name.Name == changed && s.it.problem.IsSlider(changed) {
			copy(next.Memory[name.Kept:], next.Start[name.Kept:][:name.Len])
		}
	}
	s.machine = next
}

// Advance implements [engine.Resumable].
func (s *own) Advance() bool { return s.refusal != nil || s.machine.Advance() }

func (s *own) Step() engine.Measures {
	if s.refusal != nil || !s.machine.Finish() {
		return engine.Measures{Objective: math.NaN()}
	}
	var variables, all motion
	memory, output := s.machine.Memory, s.output
	for i, name := range s.machine.Names {
		kept, result := memory[name.Kept:][:name.Len], memory[name.Result:][:name.Len]
		if !name.IsSchedule {
			all.add(result, kept)
		}
		if copy(kept, result); i < len(s.it.Variables) {
			variables, output = all, output[copy(output, result):]
		}
	}
	return s.measure(s.output, variables, all)
}

func (s *own) State() engine.State {
	state := s.state()
	state.Values, state.Sizes = s.machine.Memory[s.machine.Values:s.machine.Shared], s.sizes
	setSizes(&state, s.names)
	return state
}

// Keep takes the carried names for the variables. A schedule is held, like k, while those are disturbed.
func (s *own) Keep(m *engine.Memory) {
	memory := s.machine.Memory
	for _, name := range s.machine.Names {
		if kept := memory[name.Kept:][:name.Len]; name.IsCarried && !name.IsSchedule {
			engine.KeepAll(m, kept)
		} else {
			engine.KeepDerived(m, nil, kept)
		}
	}
	engine.KeepDerived(m, nil, memory[loop.Counter:][:1], memory[s.machine.Values:s.machine.Shared])
	s.keep(m)
}

// Blame implements [engine.Blamer].
func (s *own) Blame() string {
	if s.refusal != nil {
		return "At these settings the text has a fault, at " + s.refusal.Error() + "."
	}
	return s.blame(s.machine.Fault())
}

// IsUsers reports whether some settings are those of a method or a splitting of the user's own.
func IsUsers(s engine.Settings) bool {
	return slices.ContainsFunc(s.Params(), func(p engine.Param) bool { return p.Unit == textUnits[engine.Rho] })
}
