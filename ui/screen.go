package ui

import (
	"fyne.io/fyne/v2"

	"admmlab/scenarios/lesson"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/files"
	"admmlab/ui/internal/help"
	"admmlab/ui/internal/widgets"
)

// This file is the main window as its parts see it: a course.Screen, and the Window of the banner, the editor and
// the files.

func (w *mainWindow) Show(view lesson.View) {
	switch view.Name {
	case "":
	case "theory":
		w.showTab(theoryTab)
		w.plots.ShowMerit(true)
	case "compare", "family":
		w.session.Run.UseFamily(view.Name == "family")
		w.showTab(compareTab)
	case "map":
		w.showTab(mapTab)
		w.stability.Choose(view.Across, view.Up, view.Iterations)
	default:
		w.showTab(lessonsTab)
		w.plots.ShowMerit(view.Name == "merit")
		var panels []chart.Panel
		for _, name := range []string{view.Name, view.With} {
			if panel, found := chart.PanelNamed(name); found {
				panels = append(panels, panel)
			}
		}
		w.plots.ShowOnly(panels...)
		w.plots.ShowFormulas(view.With == lesson.Formulas)
	}
}

func (w *mainWindow) PlacePanel() {
	t := w.tabs.selected
	widgets.SetVisible(w.course.Content, t == lessonsTab || w.course.IsOpen() && t != galleryTab)
	w.fitSidebar()
	widgets.Relayout(w.main)
	widgets.Relayout(w.page)
}

func (w *mainWindow) Control(task lesson.Task) fyne.CanvasObject {
	switch task.Verb {
	case lesson.Set, lesson.Switch:
		return w.sidebar.Control(task.Key)
	case lesson.Press:
		return w.transport.Step
	case lesson.Tune:
		return w.tune
	case lesson.Race:
		return w.compare.Rules
	case lesson.Type:
		return w.editor.Box()
	}
	return w.transport.Play
}

func (w *mainWindow) Tune() {
	w.showTab(compareTab)
	w.compare.Tune()
}

// showStudy repeats one that has been opened.
func (w *mainWindow) showStudy(plan *study.Plan) {
	if plan.IsMap() {
		w.showTab(mapTab)
		w.stability.Restore(plan)
	} else {
		w.showTab(compareTab)
		w.compare.Restore(plan)
	}
}

func (w *mainWindow) RaceRules() {
	w.showTab(compareTab)
	w.compare.RaceRules()
}

func (w *mainWindow) SaveText()                      { w.files.SaveTextAs() }
func (w *mainWindow) Remember(path string)           { w.store.AddRecent(path) }
func (w *mainWindow) LookUp(term string)             { help.LookUp(w.dialogs, term) }
func (w *mainWindow) ChooseLesson()                  { w.files.ChooseLesson() }
func (w *mainWindow) BeginLesson(one *lesson.Lesson) { w.course.Begin(one) }
func (w *mainWindow) ShowRun()                       { w.showTab(exploreTab) }

func (w *mainWindow) OnShow() files.OnShow {
	shown := files.OnShow{Style: w.look().ChartStyle(), Run: w.plots.Run()}
	if race := w.compare.Race(); w.tabs.selected == compareTab && len(race.Runners) > 0 {
		shown.Race = &race
	}
	if grid := w.stability.Subject(); w.tabs.selected == mapTab && grid.Map != nil {
		shown.Map, shown.Study = &grid, grid.Plan()
	} else {
		shown.Study = w.compare.Plan()
	}
	if family := w.compare.Family(); w.tabs.selected == compareTab && len(family.Runs) > 0 {
		shown.Family = &family
	}
	return shown
}
