package ui

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
)

// sidebar chooses the experiment and edits its settings.
type sidebar struct {
	content fyne.CanvasObject
	rows    *fyne.Container
	scroll  *container.Scroll
	session *session
	lookUp  func(string)

	scenario, solver, preset *widget.Select
	formula                  text
	knobs                    []*knob // the five, and then any of the solver's own
	ownKnobs                 *fyne.Container
	carryOn, restart         *widget.Button
	note                     *note
	sections                 *widget.Accordion
	opened                   int // the section that was last seen open, counted from 1
	problem, more            *form

	shown engine.Settings
}

var sharedKeys = []string{engine.Rho, engine.Alpha, engine.Beta, engine.Mu, engine.Gamma}

func newSidebar(s *session, lookUp func(string)) *sidebar {
	b := &sidebar{session: s, lookUp: lookUp, formula: newParagraph(theme.ColorNameForeground), note: newNote(), ownKnobs: container.NewVBox()}
	b.scenario, b.solver, b.preset = newChoice(b.onScenario), newChoice(b.onSolver), newChoice(b.onPreset)
	b.preset.PlaceHolder = "Choose a preset"
	b.carryOn = widget.NewButton("Continue", func() { b.setRestartOnChange(false) })
	b.restart = widget.NewButton("Restart", func() { b.setRestartOnChange(true) })
	b.setRestartOnChange(false)
	b.problem = newForm(b.onProblemSetting, b.note.showHint)
	b.more = newForm(func(key string, value float64) error { return s.set(key, value, false) }, b.note.showHint)

	rows := container.NewVBox(
		container.New(layout.NewCustomPaddedVBoxLayout(0), b.scenario, b.formula.RichText),
		container.New(layout.NewFormLayout(), widget.NewLabel("Solver"), b.solver, widget.NewLabel("Preset"), b.preset),
	)
	for _, key := range sharedKeys {
		knob := newKnob(key, symbols[key], s, b.note, lookUp)
		b.knobs = append(b.knobs, knob)
		rows.Add(knob)
	}
	rows.Add(b.ownKnobs)
	rows.Add(container.NewBorder(nil, nil, widget.NewLabel("On change"), nil, container.NewGridWithColumns(2, b.carryOn, b.restart)))
	rows.Add(withLines(4.6, b.note.RichText))
	b.sections = widget.NewAccordion(
		widget.NewAccordionItem("The problem", b.problem.content),
		widget.NewAccordionItem("More settings", b.more.content),
	)
	rows.Add(b.sections)

	b.rows = rows
	b.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(8, 8, 8, 12), rows))
	b.content = withWidth(sizeSidebar, b.scroll)
	return b
}

// showExperiment rebinds every control to the session's experiment.
func (b *sidebar) showExperiment() {
	e := b.session.experiment
	showChoice(b.scenario, names(scenarios.All(), func(s *scenarios.Scenario) string { return s.Title }), e.Scenario.Title)
	showChoice(b.solver, names(e.Scenario.Solvers, func(s *scenarios.Solver) string { return s.Name }), e.Solver.Name)
	b.formula.set(e.Scenario.Formula)
	b.note.showStory(b.storyText())

	b.bindKnobs(e.Solver.Info)
	b.more.bind(slices.DeleteFunc(slices.Clone(e.Solver.Params), hasSlider))
	b.shown = engine.Settings{}
	b.showSettings()
	if e.Generated() {
		b.problem.bind(e.Scenario.Problem)
	} else {
		b.problem.bind(nil)
	}
	b.problem.show(e.Problem)
	relayout(b.rows)
}

func hasSlider(p engine.Param) bool { return p.Slider != engine.Scale{} }

func (b *sidebar) bindKnobs(solver engine.Info) {
	b.knobs, b.ownKnobs.Objects = b.knobs[:len(sharedKeys)], nil
	for _, p := range solver.Params {
		if hasSlider(p) && !slices.Contains(sharedKeys, p.Key) {
			knob := newKnob(p.Key, p.Label(), b.session, b.note, b.lookUp)
			b.knobs = append(b.knobs, knob)
			b.ownKnobs.Add(knob)
		}
	}
	setVisible(b.ownKnobs, len(b.ownKnobs.Objects) > 0)
	for _, k := range b.knobs {
		k.bind(solver, b.session.settings)
	}
}

func names[T any](items []T, name func(T) string) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return names
}

// showSettings follows the true values, wherever they were changed.
func (b *sidebar) showSettings() {
	settings := b.session.settings
	if settings.Equal(b.shown) {
		return
	}
	b.shown = settings
	b.clearRefusal()
	b.more.show(settings)
	for _, k := range b.knobs {
		k.band.show(b.session.task(), settings)
	}

	title := ""
	if b.session.story != nil {
		if title = b.session.story.Title; !settings.Equal(b.session.began) {
			title = "edited: " + title
		}
	}
	showChoice(b.preset, names(b.session.experiment.Scenario.Presets, func(p *scenarios.Preset) string { return p.Title }), title)
	relayout(b.rows)
}

// revealSection scrolls to a section as it opens, since it may open below the fold.
func (b *sidebar) revealSection() {
	opened := 1 + slices.IndexFunc(b.sections.Items, func(item *widget.AccordionItem) bool { return item.Open })
	if opened != b.opened && opened != 0 {
		b.scroll.Refresh()
		b.scroll.ScrollToBottom()
	}
	b.opened = opened
}

func (b *sidebar) clearRefusal() {
	b.note.showRefusal(nil)
	for _, k := range b.knobs {
		k.show(b.session.settings)
	}
}

func (b *sidebar) storyText() string {
	e := b.session.experiment
	switch {
	case len(e.Data) > 0 && (e.Origin != nil || b.session.story == nil):
		warnings := b.session.instance.Warnings
		if len(warnings) > 4 {
			warnings = append(slices.Clone(warnings[:3]), fmt.Sprintf("and %d more, in Help ▸ Notes on your data", len(warnings)-3))
		}
		return strings.Join(append([]string{"Running on your data"}, warnings...), "; ") + "."
	case b.session.story != nil:
		return b.session.story.Notice
	}
	return "Source: " + e.Solver.Source + "."
}

func (b *sidebar) setRestartOnChange(restart bool) {
	b.session.restartOnChange = restart
	b.carryOn.Importance, b.restart.Importance = widget.HighImportance, widget.MediumImportance
	if restart {
		b.carryOn.Importance, b.restart.Importance = b.restart.Importance, b.carryOn.Importance
	}
	b.carryOn.Refresh()
	b.restart.Refresh()
}

func (b *sidebar) onScenario(i int) { b.openPreset(scenarios.All()[i], 0) }
func (b *sidebar) onPreset(i int)   { b.openPreset(b.session.experiment.Scenario, i) }

func (b *sidebar) openPreset(scenario *scenarios.Scenario, i int) {
	setup := scenarios.Setup{Scenario: scenario.ID, Preset: scenario.Presets[i].ID}
	if scenario == b.session.experiment.Scenario {
		setup.Data, setup.Origin = b.session.experiment.Data, b.session.experiment.Origin
	}
	e, err := setup.Resolve()
	b.loadAndPlay(e, scenario.Presets[i], err)
}

func (b *sidebar) onSolver(i int) {
	e := b.session.experiment
	if b.session.wanted().Scenario != e.Scenario {
		b.session.cancelLoad() // the list is still this scenario's
	}
	e, err := b.session.wanted().WithSolver(e.Scenario.Solvers[i])
	b.loadAndPlay(e, nil, err)
}

func (b *sidebar) loadAndPlay(e scenarios.Experiment, story *scenarios.Preset, err error) {
	if b.note.showRefusal(err); err == nil {
		b.session.load(e, story)
		b.session.setPlaying(true)
	}
}

func (b *sidebar) onProblemSetting(key string, value float64) error {
	if b.session.wanted().Scenario != b.session.experiment.Scenario {
		return errLoading
	}
	e, err := b.session.wanted().WithProblem(key, value)
	if err == nil {
		b.session.loadEdited(e)
		b.problem.show(e.Problem)
	}
	return err
}
