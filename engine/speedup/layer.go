package speedup

import (
	"cmp"
	"slices"

	"admmlab/engine"
	"admmlab/engine/admm"
)

// A layer extrapolates before each step of the solver behind it, and may move ρ after it. So what a run shows and
// judges is always the outcome of the method's own step.
type layer struct {
	engine.Wrapper
	cycle  cycle
	blocks *admm.Cycle // nil unless the solver is the one ADMM, and a speed-up has been on
	// admits reports whether the method accepts some settings, which a rule must not lead it out of.
	admits func(engine.Settings) bool

	settings engine.Settings // as the solver has them
	chosen   float64         // ρ as the run has it
	isOn     bool
	progress

	rule        rule        // nil if ρ is fixed
	accelerator accelerator // nil if it is off
	rules       rules
	momentum    momentum
	anderson    anderson
	halpern     halpern
	move        []float64
}

// progress is what a layer carries from step to step.
type progress struct {
	moved   float64 // the ρ to which the layer has led the solver, or 0
	lastRho float64 // that the solver reported, if it moves its own
	begun   bool    // an iteration that is taken in pieces has been extrapolated
	events  engine.Events
}

func newLayer(inner engine.Solver, s engine.Settings, admits func(engine.Settings) bool) *layer {
	l := &layer{Wrapper: engine.Wrapper{Solver: inner}, admits: admits}
	l.adopt(s)
	return l
}

func (l *layer) Step() (m engine.Measures) {
	if !l.isOn && l.moved == 0 { // the usual case, in which the layer should cost next to nothing
		m = l.Solver.Step()
		l.lastRho, l.begun = m.Penalty, false
		return m
	}
	l.extrapolate()
	m = l.Solver.Step()
	if m.Events != 0 { // the iterate has jumped
		l.forget()
	}
	l.lastRho, m.Events, l.begun = m.Penalty, m.Events|l.events, false
	if l.moved != 0 || l.movesRho() {
		m.Penalty = cmp.Or(m.Penalty, l.rho())
	}
	if l.rule != nil {
		l.setRho(l.rule(l.cycle.observe(m, l.rho())))
	}
	return m
}

// Advance implements [engine.Resumable].
func (l *layer) Advance() bool {
	l.extrapolate()
	return l.Wrapper.Advance()
}

func (l *layer) extrapolate() {
	if l.begun {
		return
	}
	if l.begun, l.events = true, 0; !l.isOn {
		return
	}
	point := l.cycle.Open()
	if l.accelerator == nil {
		return
	}
	l.move = resized(l.move, len(point))
	l.events = l.accelerator.extrapolate(l.move, point)
	if l.isHalpernOnADMM() && l.halpern.needsAnchor() {
		if l.setRho(l.rules.atRestart(l.blocks.Penalised, l.rho())) {
			point = l.cycle.Open()
		}
		l.halpern.anchorAt(point)
	}
	l.cycle.Shift(l.move)
}

func (l *layer) isHalpernOnADMM() bool { return l.accelerator == &l.halpern && l.blocks != nil }

func (l *layer) movesRho() bool { return l.rule != nil || l.isHalpernOnADMM() }

func (l *layer) rho() float64 { return cmp.Or(l.moved, l.chosen) }

// setRho reports whether ρ moved. No solver here scales its multiplier by ρ, so that needs no correction.
func (l *layer) setRho(rho float64) bool {
	if rho == l.rho() {
		return false
	}
	s, err := l.settings.With(engine.Rho, rho)
	if err != nil || !l.admits(s) {
		return false
	}
	l.moved, l.settings = rho, s
	l.Solver.Tune(s, engine.Rho)
	l.forget()
	return true
}

// forget clears an accelerator's memory, which is of another map once any setting has changed.
func (l *layer) forget() {
	if l.accelerator != nil {
		l.accelerator.forget()
	}
}

// Tune leaves ρ where a rule has put it, unless it is what changed.
func (l *layer) Tune(s engine.Settings, changed string) {
	if changed == engine.Rho {
		l.moved, l.lastRho = 0, 0
	}
	l.adopt(s)
	l.Solver.Tune(l.settings, changed)
	if l.movesRho() && l.lastRho != 0 { // the rule takes over from the method's own
		l.setRho(l.lastRho)
	}
}

func (l *layer) adopt(s engine.Settings) {
	core, twoBlocks := engine.Innermost(l.Solver).(interface{ Cycle() *admm.Cycle })
	l.settings, l.chosen = withoutRivals(s, twoBlocks), s.GetOr(engine.Rho, 0)
	if l.moved != 0 {
		l.settings, _ = l.settings.With(engine.Rho, l.moved)
	}
	l.rule = l.rules.named(choiceOf(l.settings, ruleParam))
	l.accelerator = l.acceleratorNamed(choiceOf(s, accelerateParam))
	l.rules.forget()
	l.forget()
	l.halpern.reflects = twoBlocks
	switch l.isOn = l.rule != nil || l.accelerator != nil; {
	case !l.isOn || l.cycle != nil:
	case twoBlocks:
		l.blocks = core.Cycle()
		l.cycle = twoBlockCycle{l.blocks}
	default:
		l.cycle = &wholeStep{layer: l}
	}
}

func (l *layer) acceleratorNamed(name string) accelerator {
	switch name {
	case Momentum:
		return &l.momentum
	case Anderson:
		return &l.anderson
	case Halpern:
		return &l.halpern
	}
	return nil
}

// Keep implements [engine.Keeper]. Nothing of the layer's own is a variable of the method.
func (l *layer) Keep(m *engine.Memory) {
	l.Wrapper.Keep(m)
	engine.Keep(m, &l.progress)
	l.rules.keep(m)
	l.momentum.keep(m)
	l.anderson.keep(m)
	l.halpern.keep(m)
}

// An accelerator speeds up the iteration s ← T(s).
type accelerator interface {
	// extrapolate is given T(s), for the s that it last led to. It sets move to what should be added to that.
	extrapolate(move, image []float64) engine.Events
	forget()
}

// resized reuses a list's memory if it can. Its entries stay only if its length does.
func resized(list []float64, n int) []float64 { return slices.Grow(list[:0], n)[:n] }

func copied(dst, list []float64) []float64 { return append(dst[:0], list...) }
