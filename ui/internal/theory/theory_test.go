package theory

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
	"admmlab/ui/internal/widgets"
)

type merit bool

func (m *merit) ShowsMerit() bool  { return bool(*m) }
func (m *merit) ShowMerit(on bool) { *m = merit(on) }

func TestTheTheoryFollowsTheSliders(t *testing.T) {
	b := uitest.Open(t, scenarios.Setup{Scenario: "pv-placement", Preset: "oscillating"}, 300)
	panel := New(b.LiveRun, b.Studies, b.Note, new(merit))
	b.Note.HintAt(engine.Rho, "a hint")
	b.Show(panel.Content, fyne.NewSize(900, 300), func(state.News) { panel.Tick(chart.Style{}) })
	text := panel.conditions.String()
	if !strings.Contains(text, "✗  ρ ≥ 2η     200 < 1800") || !strings.Contains(text, "has risen") {
		t.Error(text)
	}
	if !isBold(panel.Content, "ρ") || isBold(panel.Content, "β") {
		t.Error("the formulas do not highlight just the slider that is pointed at")
	}
	panel.numbers.SetChecked(true)
	b.Change(engine.Rho, 1800)
	if !strings.Contains(panel.conditions.String(), "Guaranteed from here") || !isBold(panel.Content, "1800·") {
		t.Error(panel.conditions.String())
	}
}

func isBold(content fyne.CanvasObject, piece string) bool {
	return slices.ContainsFunc(test.LaidOutObjects(content), func(o fyne.CanvasObject) bool {
		text, ok := o.(*canvas.Text)
		return ok && text.Text == piece && text.TextStyle.Bold
	})
}

func TestEveryLetterOfEverySolversFormulasIsDefined(t *testing.T) {
	for _, scenario := range scenarios.All() {
		for _, solver := range scenario.Solvers {
			e, err := scenarios.Setup{Scenario: scenario.ID, Solver: solver.ID}.Resolve()
			if err != nil {
				t.Fatal(err)
			}
			set := newSetter(formulasKey{solver: solver}, solver.Info, e.Settings)
			set.lines()
			for _, p := range e.Settings.Params() {
				delete(set.used, p.Key)
				delete(set.used, p.Symbol)
			}
			if len(set.used) > 0 {
				t.Errorf("%s, %s leaves undefined %v", scenario.ID, solver.ID, slices.Sorted(maps.Keys(set.used)))
			}
		}
	}
}

func TestOnlyAMethodWithAMultiplierHasAnAugmentedLagrangian(t *testing.T) {
	for solver, want := range map[string]string{
		"mpec-adm": "Lρ: the augmented Lagrangian", "mpec-epm": "Lρ: the penalised objective",
	} {
		e, err := scenarios.Setup{Scenario: "trend-filtering", Solver: solver}.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		lines := newSetter(formulasKey{solver: e.Solver}, e.Solver.Info, e.Settings).lines()
		if text := widgets.NewFormulas(lines...).String(); !strings.Contains(text, want) {
			t.Errorf("%s: %s", solver, text)
		}
	}
}
