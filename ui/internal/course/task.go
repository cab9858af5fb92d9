package course

import (
	"math"
	"strings"

	"admmlab/scenarios/lesson"
)

// This file follows, and can do, what a step asks of the student.

// nearEnough is the share of a slider within which a drop counts as on the mark.
const nearEnough = 0.07

func (t *tutor) hasActed() bool {
	s := t.session
	switch t.Task.Verb {
	case lesson.Play:
		return s.Run.IsPlaying() || s.Run.Frame().Iteration > t.began.iteration
	case lesson.Press:
		return s.Run.Presses()-t.began.presses >= t.Task.Count
	case lesson.Switch:
		return s.Run.Experiment().Solver.ID == t.Task.Key
	case lesson.Type:
		return withoutSpaces(s.Run.Experiment().Text) == withoutSpaces(t.Task.Key)
	case lesson.Tune:
		tuning, searching := t.window.Tuning()
		return searching || tuning != nil
	case lesson.Race:
		_, begun := t.window.RulesRace()
		return begun
	case lesson.Set:
		slider, resting := t.window.RestingSlider(t.Task.Key)
		return resting && s.Document.WasChanged() &&
			math.Abs(slider.Position(s.Run.Settings().Get(t.Task.Key))-slider.Position(t.Task.Value)) <= nearEnough
	}
	return true
}

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }

// followTyping takes each draft for the step's problem, until the student has typed what is asked for.
func (t *tutor) followTyping() {
	isTyping := t.Task.Verb == lesson.Type && (t.phase == predicting || t.phase == acting)
	if now := t.session.Run.Experiment(); isTyping && now.Scenario == t.problem.Scenario {
		t.problem = now
	}
}

// completeTask makes exact a value that was dropped near the mark, so that the run is the one that the text describes.
func (t *tutor) completeTask() (err error) {
	if t.Task.Verb != lesson.Set {
		return nil
	}
	if t.session.Run.Settings().Get(t.Task.Key) != t.Task.Value {
		err = t.session.Run.Set(t.Task.Key, t.Task.Value, true)
	}
	t.session.Note.Refuse(err)
	if err == nil {
		t.session.Run.SetPlaying(true)
	}
	return err
}

// demonstrate does the task for the student.
func (t *tutor) demonstrate() {
	switch s := t.session; t.Task.Verb {
	case lesson.Play:
		s.Run.SetPlaying(true)
	case lesson.Press:
		s.Run.Step()
	case lesson.Tune:
		t.window.Tune()
	case lesson.Race:
		t.window.RaceRules()
	case lesson.Type:
		s.Document.Supply(t.Task.Key)
	case lesson.Switch:
		for _, solver := range s.Run.Experiment().Scenario.Solvers {
			if solver.ID == t.Task.Key {
				s.Document.OpenSolver(solver)
			}
		}
	case lesson.Set:
		s.Note.Refuse(s.Run.Set(t.Task.Key, t.Task.Value, false))
	}
}

// hurry takes the run to what the step is waiting for.
func (t *tutor) hurry() {
	if t.session.Run.IsPlaying() {
		t.session.Run.SetSpeed(max(20*t.session.Run.Speed(), 1000))
	}
}
