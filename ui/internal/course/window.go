package course

import (
	"fyne.io/fyne/v2"

	"admmlab/engine"
	"admmlab/scenarios/lesson"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/state"
)

// Window is what a lesson needs of the rest of the window.
type Window struct {
	Screen
	Tuner
	// RestingSlider returns the scale of a key's slider, if there is one and it is not being dragged.
	RestingSlider func(key string) (_ engine.Scale, ok bool)
	// Grid returns the stability map of the present problem, or nil.
	Grid func() *study.Map
	// Store keeps which lessons have been finished.
	Store    *state.Store
	Glossary lesson.Glossary
}

// A Screen shows what a step is about.
type Screen interface {
	// Show goes to the tab or the plot that a step names.
	Show(lesson.View)
	// PlacePanel shows or hides the course's panel, now that a lesson has opened or closed.
	PlacePanel()
	// Control returns the control that does a task.
	Control(lesson.Task) fyne.CanvasObject
	// Tune and RaceRules do what their buttons do.
	Tune()
	RaceRules()
	// LookUp opens the glossary at a term.
	LookUp(term string)
	// ChooseLesson asks for a lesson of the user's own.
	ChooseLesson()
}

// A Tuner searches for better settings.
type Tuner interface {
	// Tuning returns the outcome of the search that has ended, or nil, and whether one is under way.
	Tuning() (_ *study.Tuning, searching bool)
	StopTuning()
	// OnFamily returns how the present settings fare on the family, or nil until that is known.
	OnFamily() *study.Outcome
	// RulesRace returns the runners of a race of the rules that has ended, and whether one has begun.
	RulesRace() (_ []study.Runner, begun bool)
}
