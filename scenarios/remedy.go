package scenarios

import (
	"strconv"

	"admmlab/engine"
)

// A remedy is something to try when a run has a given status.
type remedy struct {
	status engine.Status
	advice string
	// move, if its key is set, is a change that the banner can offer to make.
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
	Label string // such as "lower β to 0.1"
	Key   string
	Value float64
}

// offer returns the move as an offer, or nil if it would do nothing, go the
// wrong way or be refused under the present settings.
func (m move) offer(task engine.Task, s engine.Settings) *Offer {
	if m.unit != "" { // rounded, so that the label can give it exactly
		m.value, _ = strconv.ParseFloat(strconv.FormatFloat(m.value*task.Measure(m.unit), 'g', 3, 64), 64)
	}
	if _, declared := s.Param(m.key); !declared {
		return nil
	}
	current := s.Get(m.key)
	if m.value == current || (m.value > current) != m.raise || s.Idle(m.key) != "" {
		return nil
	}
	if moved, err := s.With(m.key, m.value); err != nil || task.Check(moved) != nil {
		return nil
	}
	p, _ := s.Param(m.key)
	verb := "lower"
	switch {
	case m.value == 0:
		verb = "set"
	case m.raise:
		verb = "raise"
	}
	return &Offer{Label: verb + " " + p.Label() + " to " + p.Format(m.value), Key: m.key, Value: m.value}
}

// suggest returns the first of the solver's remedies that applies.
func (s *Solver) suggest(task engine.Task, snapshot *engine.Snapshot) (advice string, offer *Offer) {
	for _, r := range s.remedies {
		if r.status != snapshot.Verdict.Status || r.move.when != nil && !r.move.when(snapshot) {
			continue
		}
		if r.move.key == "" {
			return r.advice, nil
		}
		if offer := r.move.offer(task, snapshot.Settings); offer != nil {
			return r.advice, offer
		}
	}
	return "", nil
}
