package theory

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

type merit bool

func (m *merit) ShowsMerit() bool  { return bool(*m) }
func (m *merit) ShowMerit(on bool) { *m = merit(on) }

func TestTheTheoryFollowsTheSliders(t *testing.T) {
	b := uitest.Open(t, scenarios.Setup{Scenario: "pv-placement", Preset: "oscillating"}, 300)
	panel := New(b.Session, new(merit))
	b.Note.HintAt(engine.Rho, "a hint")
	b.Show(panel.Content, fyne.NewSize(900, 300), func(state.News) { panel.Tick() })
	highlighted := map[string]bool{}
	for _, segment := range panel.updates.Segments[1:] {
		if segment.(*widget.TextSegment).Style.TextStyle.Bold {
			highlighted[strings.Fields(segment.Textual())[0]] = true
		}
	}
	text := panel.conditions.String()
	if !strings.Contains(text, "✗  ρ ≥ 2η     200 ≥ 1800") || !strings.Contains(text, "has risen") ||
		len(highlighted) != 1 || !highlighted["ρ"] {
		t.Errorf("%q, with %v highlighted", text, highlighted)
	}
	panel.numbers.SetChecked(true)
	b.Change(engine.Rho, 1800)
	if !strings.Contains(panel.conditions.String(), "Guaranteed from here") ||
		!strings.Contains(panel.updates.String(), "λ ← λ + 1·1800·r") {
		t.Errorf("%s\n%s", panel.conditions.String(), panel.updates.String())
	}
}
