package ui

import (
	"fyne.io/fyne/v2"

	"admmlab/scenarios/lesson"
	"admmlab/ui/chart"
	"admmlab/ui/internal/files"
	"admmlab/ui/internal/help"
	"admmlab/ui/internal/widgets"
)

// This file is the frame as its parts see it: a course.Screen, and the Frame of the banner, the editor and
// the files.

func (f *frame) Show(view lesson.View) {
	switch view.Name {
	case "":
	case "theory":
		f.showTab(theoryTab)
		f.plots.ShowMerit(true)
	case "compare":
		f.showTab(compareTab)
	case "map":
		f.showTab(mapTab)
		f.stability.Choose(view.Across, view.Up, view.Iterations)
	default:
		f.showTab(lessonsTab)
		f.plots.ShowMerit(view.Name == "merit")
		var panels []chart.Panel
		for _, name := range []string{view.Name, view.With} {
			if panel, found := chart.PanelNamed(name); found {
				panels = append(panels, panel)
			}
		}
		f.plots.ShowOnly(panels...)
		f.plots.ShowFormulas(view.With == lesson.Formulas)
	}
}

func (f *frame) PlacePanel() {
	t := f.tabs.selected
	widgets.SetVisible(f.course.Content, t == lessonsTab || f.course.IsOpen() && t != galleryTab)
	f.fitSidebar()
	widgets.Relayout(f.main)
	widgets.Relayout(f.page)
}

func (f *frame) Control(task lesson.Task) fyne.CanvasObject {
	switch task.Verb {
	case lesson.Set, lesson.Switch:
		return f.sidebar.Control(task.Key)
	case lesson.Press:
		return f.transport.Step
	case lesson.Tune:
		return f.tune
	case lesson.Type:
		return f.editor.Box()
	}
	return f.transport.Play
}

func (f *frame) Tune() {
	f.showTab(compareTab)
	f.compare.Tune()
}

func (f *frame) SaveText()                      { f.files.SaveTextAs() }
func (f *frame) Remember(path string)           { f.store.AddRecent(path) }
func (f *frame) LookUp(term string)             { help.LookUp(f.dialogs, term) }
func (f *frame) ChooseLesson()                  { f.files.ChooseLesson() }
func (f *frame) BeginLesson(one *lesson.Lesson) { f.course.Begin(one) }
func (f *frame) ShowRun()                       { f.showTab(exploreTab) }

func (f *frame) OnShow() files.OnShow {
	shown := files.OnShow{Style: f.look().ChartStyle(), Run: f.plots.Run()}
	if race := f.compare.Race(); f.tabs.selected == compareTab && len(race.Runners) > 0 {
		shown.Race = &race
	}
	if grid := f.stability.Subject(); f.tabs.selected == mapTab && grid.Map != nil {
		shown.Map = &grid
	}
	return shown
}
