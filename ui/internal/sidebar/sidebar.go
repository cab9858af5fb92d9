// Package sidebar is the left of the window: the lists of scenarios, solvers and presets, the sliders, and the forms.
package sidebar

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A Sidebar chooses the experiment and edits its settings.
type Sidebar struct {
	Content fyne.CanvasObject
	// Strip takes its place, below the plots, while it is folded.
	Strip       *fyne.Container
	problemItem *widget.AccordionItem
	rows        *fyne.Container
	scroll      *container.Scroll
	document    *state.Document
	run         *state.LiveRun
	studies     *state.Studies
	note        *state.Note
	lookUp      func(string)

	scenario, solver, preset *widget.Select
	formula                  widgets.Text
	knobs                    []*knob // the five, and then any of the solver's own
	ownKnobs                 *fyne.Container
	carryOn, restart         *widget.Button
	// noteText has a fixed place, so that no message ever moves a slider from under the pointer.
	noteText      widgets.Text
	sections      *widget.Accordion
	opened        int // the section that was last seen open, counted from 1
	problem, more *form
	plain         *widget.Check

	shown engine.Settings
}

var sharedKeys = []string{engine.Rho, engine.Alpha, engine.Beta, engine.Mu, engine.Gamma}

// New returns the sidebar. lookUp opens the glossary at a term.
func New(
	document *state.Document, run *state.LiveRun, studies *state.Studies, note *state.Note, lookUp func(term string),
) *Sidebar {
	b := &Sidebar{
		document: document, run: run, studies: studies, note: note, lookUp: lookUp, ownKnobs: container.NewVBox(),
		formula: widgets.NewParagraph(widgets.Foreground), noteText: widgets.NewParagraph(widgets.ColorMuted),
	}
	b.scenario = widgets.NewChoice(func(i int) { document.OpenScenario(scenarios.All()[i]) })
	b.solver = widgets.NewChoice(func(i int) { document.OpenSolver(run.Experiment().Scenario.Solvers[i]) })
	b.preset = widgets.NewChoice(func(i int) {
		document.OpenPreset(run.Experiment().Scenario, run.Experiment().Scenario.Presets[i])
	})
	b.preset.PlaceHolder = "Choose a preset"
	b.carryOn = widget.NewButton("Continue", func() { run.RestartOnChange = false })
	b.restart = widget.NewButton("Restart", func() { run.RestartOnChange = true })
	b.problem = newForm(b.onProblemSetting, note.Hint)
	b.more = newForm(func(key string, value float64) error { return run.Set(key, value, false) }, note.Hint)
	b.plain = widgets.NewCheck("Textbook method, with no extras", func(on bool) {
		if on != run.IsPlain() {
			note.Refuse(run.SetPlain(on))
			b.plain.SetChecked(run.IsPlain())
		}
	})
	b.problemItem = widget.NewAccordionItem("The problem", b.problem.content)
	more := container.NewVBox(b.plain, b.more.content)
	b.sections = widget.NewAccordion(widget.NewAccordionItem("More settings", more))
	b.Strip = container.New(&stripLayout{})
	b.Strip.Hide()

	b.rows = container.NewVBox(
		widgets.Stacked(0, b.scenario, b.formula.RichText),
		container.New(layout.NewFormLayout(), widget.NewLabel("Solver"), b.solver, widget.NewLabel("Preset"), b.preset),
	)
	for _, key := range sharedKeys {
		knob := newKnob(key, state.Symbols[key], run, note, lookUp)
		b.knobs = append(b.knobs, knob)
		b.rows.Add(knob)
	}
	onChange := container.NewGridWithColumns(2, b.carryOn, b.restart)
	b.rows.Objects = append(b.rows.Objects, b.ownKnobs,
		container.NewBorder(nil, nil, widget.NewLabel("On change"), nil, onChange),
		widgets.WithLines(4.6, b.noteText.RichText), b.sections)
	b.scroll = container.NewVScroll(widgets.Padded(8, 8, 8, 12, b.rows))
	b.Content = widgets.WithWidth(widgets.SizeSidebar, b.scroll)
	b.showExperiment()
	return b
}

// Tick follows the run, wherever it was changed.
func (b *Sidebar) Tick(news state.News) {
	if news.Loaded || news.Abandoned {
		b.showExperiment()
		b.Strip.Refresh()
	}
	if !b.run.Settings().Equal(b.shown) {
		b.ClearRefusal()
		b.showSettings()
	}
	b.followRho()
	for _, k := range b.knobs {
		if b.run.IsLocked(k.key) != k.isLocked {
			k.isLocked = !k.isLocked
			k.show(b.run.InForce())
		}
		k.mark.show(b.studies.Explanation(), b.studies.IsAsking())
	}
	b.showNote()
	emphasise(b.carryOn, !b.run.RestartOnChange)
	emphasise(b.restart, b.run.RestartOnChange)
	b.revealSection()
}

// followRho shows where a rule has moved ρ, except under the user's hand.
func (b *Sidebar) followRho() {
	inForce := b.run.InForce()
	if k := b.knob(engine.Rho); k != nil && !k.dragging && k.value != inForce.Get(engine.Rho) {
		k.show(inForce)
	}
}

// showExperiment rebinds every control to the run's experiment.
func (b *Sidebar) showExperiment() {
	e := b.run.Experiment()
	titles := widgets.Names(scenarios.All(), func(s *scenarios.Scenario) string { return s.Title })
	widgets.ShowChoice(b.scenario, titles, e.Scenario.Title)
	widgets.ShowChoice(b.solver, widgets.Names(e.Scenario.Solvers, func(s *scenarios.Solver) string { return s.Name }),
		e.Solver.Name)
	b.formula.Set(e.Scenario.Formula)

	b.bindKnobs(b.run.Task().Info)
	more := slices.DeleteFunc(slices.Clone(e.Solver.Params), state.HasSlider)
	rank := func(p engine.Param) uint { return uint(slices.Index([]string{engine.Rule, engine.Accelerate}, p.Key)) }
	slices.SortStableFunc(more, func(a, b engine.Param) int { return cmp.Compare(rank(a), rank(b)) }) // those two first
	b.more.bind(more)
	if e.Generated() {
		b.problem.bind(e.Scenario.Problem)
	} else {
		b.problem.bind(nil)
	}
	b.problem.show(e.Problem)
	b.sections.Items = b.sections.Items[len(b.sections.Items)-1:]
	if len(b.problem.fields) > 0 {
		b.sections.Items = []*widget.AccordionItem{b.problemItem, b.sections.Items[0]}
	}
	b.sections.Refresh()
	b.showNote()
	b.showSettings()
}

func (b *Sidebar) bindKnobs(solver engine.Info) {
	b.knobs, b.ownKnobs.Objects = b.knobs[:len(sharedKeys)], nil
	for _, p := range solver.Params {
		if state.HasSlider(p) && !slices.Contains(sharedKeys, p.Key) {
			knob := newKnob(p.Key, p.Label(), b.run, b.note, b.lookUp)
			b.knobs = append(b.knobs, knob)
			b.ownKnobs.Add(knob)
		}
	}
	widgets.SetVisible(b.ownKnobs, len(b.ownKnobs.Objects) > 0)
	for _, k := range b.knobs {
		k.bind(solver, b.run.Settings())
	}
}

func (b *Sidebar) showSettings() {
	b.shown = b.run.Settings()
	b.more.show(b.shown)
	b.plain.SetChecked(b.run.IsPlain())
	for _, k := range b.knobs {
		k.band.show(b.run.Task(), b.shown)
	}
	title := ""
	if story, edited := b.run.Story(); story != nil && edited {
		title = "edited: " + story.Title
	} else if story != nil {
		title = story.Title
	}
	presets := b.run.Experiment().Scenario.Presets
	widgets.ShowChoice(b.preset, widgets.Names(presets, func(p *scenarios.Preset) string { return p.Title }), title)
	if !b.IsFolded() { // or this would move the controls that the strip has borrowed
		widgets.Relayout(b.rows)
	}
}

func (b *Sidebar) showNote() {
	if words, refused := b.note.Text(); refused {
		b.noteText.SetIn(theme.ColorNameError, words)
	} else {
		b.noteText.SetIn(widgets.ColorMuted, words)
	}
}

func emphasise(button *widget.Button, chosen bool) {
	importance := widget.MediumImportance
	if chosen {
		importance = widget.HighImportance
	}
	if button.Importance != importance {
		button.Importance = importance
		button.Refresh()
	}
}

// revealSection scrolls to a section as it opens, since it may open below the fold.
func (b *Sidebar) revealSection() {
	opened := 1 + slices.IndexFunc(b.sections.Items, func(item *widget.AccordionItem) bool { return item.Open })
	if opened != b.opened && opened != 0 {
		b.scroll.Refresh()
		b.scroll.ScrollToBottom()
	}
	b.opened = opened
}

// ClearRefusal takes back the note on a refused value, and its flag beside the slider.
func (b *Sidebar) ClearRefusal() {
	b.note.Refuse(nil)
	for _, k := range b.knobs {
		k.show(b.run.InForce())
	}
}

func (b *Sidebar) onProblemSetting(key string, value float64) error {
	problem, err := b.document.SetProblem(map[string]float64{key: value})
	if err == nil {
		b.problem.show(problem)
	}
	return err
}

func (b *Sidebar) knob(key string) *knob {
	if i := slices.IndexFunc(b.knobs, func(k *knob) bool { return k.param.Key == key }); i >= 0 && key != "" {
		return b.knobs[i]
	}
	return nil
}

// Control returns the slider of a key. If the solver has none such, it returns the list of solvers.
func (b *Sidebar) Control(key string) fyne.CanvasObject {
	if k := b.knob(key); k != nil {
		return k
	}
	return b.solver
}

// RestingSlider returns the scale of a key's slider, if there is one and it is not being dragged.
func (b *Sidebar) RestingSlider(key string) (_ engine.Scale, ok bool) {
	if k := b.knob(key); k != nil {
		return k.param.Slider, !k.dragging
	}
	return engine.Scale{}, false
}
