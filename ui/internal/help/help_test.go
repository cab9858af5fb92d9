package help

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"admmlab/ui/internal/uitest"
	"admmlab/ui/internal/widgets"
)

func TestAboutCreditsEveryPaper(t *testing.T) {
	window := uitest.Open(t, uitest.Orbit, 1).Window
	ShowAbout(&widgets.Dialogs{Window: window}, fyne.AppMetadata{Icon: theme.InfoIcon()})
	shown := uitest.Text(window.Canvas().Overlays().Top())
	for _, author := range []string{"Shanbhag", "Luo", "Pong", "Ghanem", "Sultanova"} {
		if !strings.Contains(shown, author) {
			t.Errorf("%s is not credited", author)
		}
	}
}

func TestTheTermsOnScreenAreInTheGlossary(t *testing.T) {
	const terms = "ρ α β μ γ k objective feasibility pattern Converged Converging Oscillating Diverged Stalled Running"
	for term := range strings.FieldsSeq(terms) {
		if found := Glossary().In(term); len(found) != 1 {
			t.Errorf("%s has %d entries", term, len(found))
		}
	}
}
