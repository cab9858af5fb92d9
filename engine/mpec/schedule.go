package mpec

import "admmlab/engine"

const (
	keySchedule = "schedule"
	fixedRho    = "fixed"
	// maxRho is where growth ends when no threshold is known.
	maxRho = 1e8
)

var scheduleParam = engine.Param{
	Key: keySchedule, Name: "ρ's schedule", Choices: []string{"rising", fixedRho}, Added: true,
	Hint: "Our extension: fixed holds ρ at its slider's value. A rising ρ ends any oscillation, and so hides it.",
}

// A schedule is a ρ that grows by a factor after every period of iterations, unless it is held.
type schedule struct {
	rho, start    float64
	period, taken int
	held          bool
}

// tune is the schedule's part of Tune. It keeps what ρ has grown to, unless ρ or the schedule is what changed.
func (s *schedule) tune(settings engine.Settings, changed string) {
	_, canHold := settings.Param(keySchedule)
	s.period, s.held = settings.Int(keyPeriod), canHold && settings.Text(keySchedule) == fixedRho
	s.start = settings.Get(engine.Rho)
	if changed == engine.Rho || changed == keySchedule {
		s.rho, s.taken = s.start, 0
	}
}

// keepProgress is the schedule's part of Keep. A held ρ is the setting's, whatever it was when the iterate was saved.
func (s *schedule) keepProgress(m *engine.Memory) {
	engine.Keep(m, &s.rho)
	engine.Keep(m, &s.taken)
	if s.held {
		s.rho = s.start
	}
}

// movingRho returns [engine.Measures.Penalty].
func (s *schedule) movingRho() float64 {
	if s.held {
		return 0
	}
	return s.rho
}

// updatePenalty counts an iteration, and multiplies ρ by the factor if that ends a
// period. A ρ that is already above the ceiling is left alone.
func (s *schedule) updatePenalty(factor, ceiling float64) {
	s.taken++
	if s.taken >= s.period && !s.held {
		s.rho, s.taken = max(s.rho, min(factor*s.rho, ceiling)), 0
	}
}
