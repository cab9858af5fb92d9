package ui

import (
	"cmp"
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
	session *session

	scenario, solver, preset *widget.Select
	formula                  text
	failure                  complaint
	knobs                    []*knob
	carryOn, restart         *widget.Button
	note                     text // the preset's story, or the hint of what the pointer is over
	problem, more            *form

	story *scenarios.Preset // the preset that the run began as, or nil
	shown engine.Settings
}

func newSidebar(s *session) *sidebar {
	b := &sidebar{session: s, formula: newParagraph(theme.ColorNameForeground), note: newParagraph(colorMuted), failure: newComplaint()}
	b.scenario, b.solver, b.preset = newChoice(b.onScenario), newChoice(b.onSolver), newChoice(b.onPreset)
	b.preset.PlaceHolder = "Choose a preset"
	b.carryOn = widget.NewButton("Continue", func() { b.setRestartOnChange(false) })
	b.restart = widget.NewButton("Restart", func() { b.setRestartOnChange(true) })
	b.setRestartOnChange(false)
	b.problem = newForm(b.onProblemSetting, b.showHint)
	b.more = newForm(func(key string, value float64) error { return s.set(key, value, false) }, b.showHint)

	rows := container.NewVBox(
		container.New(layout.NewCustomPaddedVBoxLayout(0), b.scenario, b.formula.RichText),
		container.New(layout.NewFormLayout(), widget.NewLabel("Solver"), b.solver, widget.NewLabel("Preset"), b.preset),
		b.failure.RichText,
	)
	for _, k := range [][2]string{{engine.Rho, "ρ"}, {engine.Alpha, "α"}, {engine.Beta, "β"}, {engine.Mu, "μ"}, {engine.Gamma, "γ"}} {
		knob := newKnob(k[0], k[1], s, b.showHint)
		b.knobs = append(b.knobs, knob)
		rows.Add(knob)
	}
	rows.Add(container.NewBorder(nil, nil, widget.NewLabel("On change"), nil, container.NewGridWithColumns(2, b.carryOn, b.restart)))
	rows.Add(withLines(4.6, b.note.RichText))
	rows.Add(widget.NewAccordion(
		widget.NewAccordionItem("Problem: size, noise, seed", b.problem.content),
		widget.NewAccordionItem("More settings", b.more.content),
	))

	b.rows = rows
	b.content = withWidth(sizeSidebar, container.NewVScroll(container.New(layout.NewCustomPaddedLayout(8, 8, 8, 12), rows)))
	return b
}

// showExperiment rebinds every control to the session's experiment.
func (b *sidebar) showExperiment() {
	e := b.session.experiment
	if b.story == nil || b.story.Solver != e.Solver.ID || !slices.Contains(e.Scenario.Presets, b.story) {
		b.story = e.Preset()
	}
	presetTitle := ""
	if b.story != nil {
		presetTitle = b.story.Title
	}
	showChoice(b.scenario, names(scenarios.All(), func(s *scenarios.Scenario) string { return s.Title }), e.Scenario.Title)
	showChoice(b.solver, names(e.Scenario.Solvers, func(s *scenarios.Solver) string { return s.Name }), e.Solver.Name)
	showChoice(b.preset, names(e.Scenario.Presets, func(p *scenarios.Preset) string { return p.Title }), presetTitle)
	b.formula.set(e.Scenario.Formula)
	b.showHint("")

	for _, k := range b.knobs {
		k.bind(e.Solver.Info, b.session.settings)
	}
	hasKnob := func(p engine.Param) bool {
		return slices.ContainsFunc(b.knobs, func(k *knob) bool { return k.key == p.Key })
	}
	b.more.bind(slices.DeleteFunc(slices.Clone(e.Solver.Params), hasKnob))
	b.more.show(b.session.settings)
	b.shown = b.session.settings
	if e.Generated() {
		b.problem.bind(e.Scenario.Problem)
	} else {
		b.problem.bind(nil)
	}
	b.problem.show(e.Problem)
	relayout(b.rows)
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
	if settings := b.session.settings; !settings.Equal(b.shown) {
		b.shown = settings
		for _, k := range b.knobs {
			k.show(settings)
		}
		b.more.show(settings)
		relayout(b.rows)
	}
}

func (b *sidebar) showFailure(err error) { b.failure.show(err) }

// showHint shows a hint, or if that is empty, what there is to say about the run.
func (b *sidebar) showHint(hint string) {
	e := b.session.experiment
	about := "Source: " + e.Solver.Source + "."
	switch {
	case len(e.Data) > 0:
		about = strings.Join(append([]string{"Running on your data"}, b.session.instance.Warnings...), "; ") + "."
	case b.story != nil:
		about = b.story.Notice
	}
	b.note.set(cmp.Or(hint, about))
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
		setup.Data = b.session.experiment.Data
	}
	b.story = scenario.Presets[i]
	b.loadAndPlay(setup.Resolve())
}

func (b *sidebar) onSolver(i int) {
	e := b.session.experiment
	if b.session.wanted().Scenario != e.Scenario {
		b.session.cancelLoad() // the list is still this scenario's
	}
	b.story = nil
	b.loadAndPlay(b.session.wanted().WithSolver(e.Scenario.Solvers[i]))
}

func (b *sidebar) loadAndPlay(e scenarios.Experiment, err error) {
	if b.showFailure(err); err == nil {
		b.session.load(e)
		b.session.setPlaying(true)
	}
}

func (b *sidebar) onProblemSetting(key string, value float64) error {
	if b.session.wanted().Scenario != b.session.experiment.Scenario {
		return errLoading
	}
	e, err := b.session.wanted().WithProblem(key, value)
	if err == nil {
		b.session.load(e)
		b.problem.show(e.Problem)
	}
	return err
}
