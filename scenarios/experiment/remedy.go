package experiment

import (
	"slices"
	"strconv"
	"strings"

	"admmlab/engine"
)

// A Remedy is something to try when a run has a given status.
type Remedy struct {
	status engine.Status
	advice string
	move   Move // has no key if there is only advice
}

// Try is a remedy that is put on trial. If it works, the banner offers it, with the reason.
func Try(status engine.Status, reason string, move Move) Remedy { return Remedy{status, reason, move} }

// Advise is what the banner says when no trial has worked.
func Advise(status engine.Status, advice string) Remedy {
	return Remedy{status: status, advice: advice}
}

// A Move takes one setting to a value, if that lies in the right direction.
type Move struct {
	key   string
	value float64
	raise bool
	unit  engine.Unit                 // that value counts; may be empty
	when  func(*engine.Snapshot) bool // if set, the move applies only then
}

// Raise is a move upwards.
func Raise(key string, value float64) Move { return Move{key: key, value: value, raise: true} }

// Lower is a move downwards.
func Lower(key string, value float64) Move { return Move{key: key, value: value} }

// Times makes the move's value a multiple of a figure of the problem.
func (m Move) Times(unit engine.Unit) Move {
	m.unit = unit
	return m
}

// OnlyIf keeps the move for the runs that pass a test.
func (m Move) OnlyIf(when func(*engine.Snapshot) bool) Move {
	m.when = when
	return m
}

// An Offer is a change that the user can accept with one click.
type Offer struct {
	Label    string // such as "lower β to 0.1"
	Settings engine.Settings
	// Restarts says that the run is to begin again, since it has already converged.
	Restarts bool
}

// offerOf returns the moves as one offer, or nil if any would do nothing, go the
// wrong way or be refused.
func offerOf(task engine.Task, s engine.Settings, moves ...Move) *Offer {
	var labels []string
	for _, m := range moves {
		if m.unit != "" {
			m.value *= task.Measure(m.unit)
		}
		// Three digits, so that the label can give it exactly.
		m.value, _ = strconv.ParseFloat(strconv.FormatFloat(m.value, 'g', 3, 64), 64)
		p, declared := s.Param(m.key)
		if !declared || m.value == s.Get(m.key) || (m.value > s.Get(m.key)) != m.raise || s.Idle(m.key) != "" {
			return nil
		}
		var err error
		if s, err = s.With(m.key, m.value); err != nil {
			return nil
		}
		verb := "lower"
		switch {
		case m.value == 0:
			verb = "set"
		case m.raise:
			verb = "raise"
		}
		labels = append(labels, verb+" "+p.Label()+" to "+p.Format(m.value))
	}
	if task.Check(s) != nil {
		return nil
	}
	return &Offer{Label: strings.Join(labels, ", "), Settings: s}
}

// springForSmoothing offers a μ that makes β act, if the run's last change was to lower an idle β. A spring as
// stiff as the penalty does that, and so does a default that is stiffer.
func springForSmoothing(task engine.Task, s *engine.Snapshot) *Offer {
	n := len(s.Changes)
	mu, hasMu := s.Settings.Param(engine.Mu)
	if n == 0 || s.Changes[n-1].Key != engine.Beta || s.Changes[n-1].Value == 1 || !hasMu ||
		s.Settings.Get(engine.Mu) != 0 {
		return nil
	}
	if rho := rhoInForce(s); mu.Unit != "" || mu.Default < rho {
		return offerOf(task, s.Settings, Raise(engine.Mu, rho))
	}
	return offerOf(task, s.Settings, Raise(engine.Mu, mu.Default))
}

func (r Remedy) suits(s *engine.Snapshot) bool {
	return r.status == s.Verdict.Status && (r.move.when == nil || r.move.when(s))
}

const (
	stiffPenalty = "So stiff a penalty makes every step tiny."
	stiffSpring  = "So stiff a spring makes every step tiny."
)

// backToDefault lowers a setting that is far above both its default and 1. For any other, it is a move of no setting.
func backToDefault(task engine.Task, s engine.Settings, key string) Move {
	p, declared := s.Param(key)
	usual := p.Default
	if p.Unit != "" {
		usual *= task.Measure(p.Unit)
	}
	if !declared || s.Get(key) < 1e4*max(usual, 1) {
		return Move{}
	}
	return Lower(key, usual)
}

// candidates returns the changes to try, the likeliest first.
func (s *Solver) candidates(task engine.Task, sick *engine.Snapshot) (cures []Cure) {
	add := func(advice string, moves ...Move) {
		offer := offerOf(task, sick.Settings, moves...)
		isSame := func(c Cure) bool { return c.Offer.Settings.Equal(offer.Settings) }
		if offer != nil && !slices.ContainsFunc(cures, isSame) {
			cures = append(cures, Cure{offer, advice})
		}
	}
	for _, r := range s.remedies {
		if r.suits(sick) && r.move.key != "" {
			add(r.advice, r.move)
		}
	}
	if sick.Verdict.Status == engine.Stalled || sick.Verdict.Status == engine.Converged {
		add(stiffPenalty, backToDefault(task, sick.Settings, engine.Rho))
		add(stiffSpring, backToDefault(task, sick.Settings, engine.Mu))
	}
	if sick.Verdict.Status == engine.Stalled {
		return cures
	}
	now := func(key string) float64 { return sick.Settings.GetOr(key, 0) }
	if sick.Verdict.Status == engine.Converged { // to an answer that fails its check
		for _, factor := range []float64{1e2, 1e4, 1e6, 1e8} {
			add(stiffPenalty, Lower(engine.Rho, max(now(engine.Rho), sick.Penalty)/factor))
			add(stiffSpring, Lower(engine.Mu, now(engine.Mu)/factor))
			add("The stopping test is too loose for data of this size.", Lower(engine.Tol, now(engine.Tol)/factor))
		}
		return cures
	}
	const (
		smooth  = "Smoothing can calm it."
		stiffen = "A stiffer penalty can hold it."
		spring  = "A stronger spring can hold it."
	)
	rho, mu := max(now(engine.Rho), sick.Penalty), max(3*now(engine.Mu), now(engine.Rho))
	add(smooth, Lower(engine.Beta, now(engine.Beta)/10))
	add(stiffen, Raise(engine.Rho, 3*rho))
	add(stiffen, Raise(engine.Rho, 10*rho))
	add(smooth, Raise(engine.Mu, mu), Lower(engine.Beta, now(engine.Beta)/10))
	add(spring, Raise(engine.Mu, 3*mu))
	add("A gentler multiplier can calm it.", Lower(engine.Alpha, now(engine.Alpha)/10))
	add(stiffen, Raise(engine.Rho, 100*rho))
	add(stiffen, Raise(engine.Rho, 1000*rho))
	add("The step overshoots.", Lower("step", now("step")/3))
	return cures
}

func (s *Solver) generalAdvice(snapshot *engine.Snapshot) string {
	for _, r := range s.remedies {
		if r.suits(snapshot) && r.move.key == "" {
			return r.advice
		}
	}
	return ""
}
