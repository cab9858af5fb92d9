package scenarios

import (
	"slices"
	"strconv"
	"strings"

	"admmlab/engine"
)

// A remedy is something to try when a run has a given status.
type remedy struct {
	status engine.Status
	advice string
	// move, if its key is set, is a change to put on trial. Without one, the advice is for when no trial works.
	move move
}

type move struct {
	key   string
	value float64
	raise bool
	unit  engine.Unit                 // that value counts; may be empty
	when  func(*engine.Snapshot) bool // if set, the move applies only then
}

// times makes the move's value a multiple of a figure of the problem.
func (m move) times(unit engine.Unit) move {
	m.unit = unit
	return m
}

func raise(key string, value float64) move { return move{key: key, value: value, raise: true} }
func lower(key string, value float64) move { return move{key: key, value: value} }

func (m move) onlyIf(when func(*engine.Snapshot) bool) move {
	m.when = when
	return m
}

// An Offer is a change that the user can accept with one click.
type Offer struct {
	Label    string // such as "lower β to 0.1"
	Settings engine.Settings
}

// offerOf returns the moves as one offer, or nil if any would do nothing, go the
// wrong way or be refused.
func offerOf(task engine.Task, s engine.Settings, moves ...move) *Offer {
	var labels []string
	for _, m := range moves {
		if m.unit != "" {
			m.value *= task.Measure(m.unit)
		}
		m.value, _ = strconv.ParseFloat(strconv.FormatFloat(m.value, 'g', 3, 64), 64) // so that the label can give it exactly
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
	return &Offer{strings.Join(labels, ", "), s}
}

func (r remedy) suits(s *engine.Snapshot) bool {
	return r.status == s.Verdict.Status && (r.move.when == nil || r.move.when(s))
}

// candidates returns the changes to try, the likeliest first.
func (s *Solver) candidates(task engine.Task, sick *engine.Snapshot) (cures []Cure) {
	add := func(advice string, moves ...move) {
		offer := offerOf(task, sick.Settings, moves...)
		if offer != nil && !slices.ContainsFunc(cures, func(c Cure) bool { return c.Offer.Settings.Equal(offer.Settings) }) {
			cures = append(cures, Cure{offer, advice})
		}
	}
	for _, r := range s.remedies {
		if r.suits(sick) && r.move.key != "" {
			add(r.advice, r.move)
		}
	}
	if sick.Verdict.Status == engine.Stalled {
		return cures
	}
	now := func(key string) float64 {
		if _, declared := sick.Settings.Param(key); !declared {
			return 0
		}
		return sick.Settings.Get(key)
	}
	const smooth, stiffen, spring = "Smoothing can calm it.", "A stiffer penalty can hold it.", "A stronger spring can hold it."
	rho, mu := max(now(engine.Rho), sick.Penalty), max(3*now(engine.Mu), now(engine.Rho))
	add(smooth, lower(engine.Beta, now(engine.Beta)/10))
	add(stiffen, raise(engine.Rho, 3*rho))
	add(stiffen, raise(engine.Rho, 10*rho))
	add(smooth, raise(engine.Mu, mu), lower(engine.Beta, now(engine.Beta)/10))
	add(spring, raise(engine.Mu, 3*mu))
	add("A gentler multiplier can calm it.", lower(engine.Alpha, now(engine.Alpha)/10))
	add(stiffen, raise(engine.Rho, 100*rho))
	add(stiffen, raise(engine.Rho, 1000*rho))
	add("The step overshoots.", lower("step", now("step")/3))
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
