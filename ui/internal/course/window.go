package course

import (
	"fyne.io/fyne/v2"

	"admmlab/engine"
	"admmlab/scenarios/lesson"
	"admmlab/scenarios/study"
)

// Window is what a lesson needs of the rest of the window.
type Window struct {
	Screen
	Sliders
	Tuner
	Map
	Progress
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
	// Tune does what the button of that name does.
	Tune()
	// LookUp opens the glossary at a term.
	LookUp(term string)
	// ChooseLesson asks for a lesson of the user's own.
	ChooseLesson()
}

// Sliders tell where the student has dropped one.
type Sliders interface {
	// RestingSlider returns the scale of a key's slider, if there is one and it is not being dragged.
	RestingSlider(key string) (_ engine.Scale, ok bool)
}

// A Tuner searches for better settings.
type Tuner interface {
	// Tuning returns the outcome of the search that has ended, or nil, and whether one is under way.
	Tuning() (_ *study.Tuning, searching bool)
	StopTuning()
}

// A Map has the stability map of the present problem, or nil.
type Map interface{ Grid() *study.Map }

// Progress is which lessons have been finished, by their titles.
type Progress interface {
	HasFinished(title string) bool
	Finish(title string)
}
