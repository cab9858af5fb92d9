package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/chart"
	"admmlab/ui/internal/launch"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
	"admmlab/ui/internal/widgets"
)

// bench is the whole window. Its tests use the parts as a user would, by what is on the screen.
type bench struct {
	*uitest.Bench
	*mainWindow
}

func openLab(t *testing.T, setup scenarios.Setup, pauseAt int) bench {
	return openOn(t, uitest.Plan(t, setup, pauseAt), t.TempDir())
}

func openOn(t *testing.T, plan launch.Plan, folder string) bench {
	f := newMainWindow(test.NewTempApp(t), plan, folder)
	t.Cleanup(f.close)
	f.window.Resize(fyne.NewSize(1280, 690))
	b := bench{uitest.On(t, f.session, f.window), f}
	b.Tick = f.tick
	b.AwaitStop()
	return b
}

func (b bench) choose(label string) {
	b.T.Helper()
	for _, menu := range b.menu.main.Items {
		for _, item := range menu.Items {
			if item.Label == label {
				item.Action()
				return
			}
		}
	}
	b.T.Fatalf("no menu has %q", label)
}

func (b bench) box(key string) *widgets.ValueBox {
	return uitest.All[*widgets.ValueBox](b.sidebar.Control(key))[0]
}

func (b bench) overlay() fyne.CanvasObject { return b.window.Canvas().Overlays().Top() }

func (b bench) drop(name, content string) {
	b.onDropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(b.WriteFile(name, content))})
	b.Settle()
}

func TestKeysAndMenusReachTheirParts(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "saddle-2d"}, 20)
	b.typedKey(&fyne.KeyEvent{Name: fyne.KeyRight})
	b.choose("Step")
	b.Enter(b.box(engine.Rho), "2")
	for _, label := range []string{
		"Undo the last change", "Redo it", "Undo the last change", "Slower", "Slower", "Faster",
	} {
		b.choose(label)
	}
	b.Settle()
	if text := uitest.Text(b.transport.Content); !strings.Contains(text, "iteration 22") ||
		b.Speed() != 10000 || b.box(engine.Rho).Text != "1" {
		t.Errorf("%q at speed %g, with ρ = %s", text, b.Speed(), b.box(engine.Rho).Text)
	}
	b.choose("Enlarge the lower right plot")
	if views := uitest.All[*widgets.PlotView](b.plots.Content); len(views) != 1 ||
		views[0].Painter.Panel != chart.Picture {
		t.Errorf("%d plots are on show", len(views))
	}
	b.choose("Tune for me")
	b.Until(func() bool { return uitest.Button(b.main, "Use these settings") != nil })
	b.choose("About ADMM Lab")
	if !strings.Contains(uitest.Text(b.overlay()), "five papers") {
		t.Error("About did not open")
	}
}

func TestASolversOwnSliderReachesTheRunAndItsPlots(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "piecewise-constant", Preset: "settled"}, 0)
	b.Drag(uitest.All[*widgets.Track](b.sidebar.Control("k"))[0], 0.14)
	b.SetPlaying(true)
	b.Until(func() bool { return b.Frame().Finished && b.Assessment().Optimum != nil })
	subject, _ := uitest.All[*widgets.PlotView](b.plots.Content)[0].Subject()
	if run := subject.(chart.Run); run.Settings.Get("k") != 2 || run.Assessment.Optimum != b.Assessment().Optimum {
		t.Errorf("the plots have %v, and the optimum %v", run.Settings.Assignments(), run.Assessment.Optimum)
	}
}

func TestPlotsFollowTheLookWhichFitsAndIsRemembered(t *testing.T) {
	folder := t.TempDir()
	b := openOn(t, uitest.Plan(t, scenarios.Opening(), 300), folder)
	b.choose("Dark theme")
	b.choose("Large text")
	b.Settle()
	view := uitest.All[*widgets.PlotView](b.plots.Content)[0]
	_, style := view.Subject()
	if background := view.Paint(480, 300).At(0, 0); background != chart.Dark().Background ||
		style.TextSize <= chart.Dark().TextSize {
		t.Errorf("the plot has background %v and text of %v", background, style.TextSize)
	}
	if least := b.window.Content().MinSize(); least.Width > 1280 || least.Height > 680 {
		t.Errorf("large text needs %v", least)
	}
	b.store.Close()
	if saved := state.OpenStore(folder).Preferences(); saved != (state.Preferences{Dark: true, LargeText: true}) {
		t.Errorf("%+v was saved", saved)
	}
}

func TestShortcutsAreDistinct(t *testing.T) {
	used := map[string]string{}
	for _, menu := range openLab(t, scenarios.Opening(), 1).menu.main.Items {
		for _, item := range menu.Items {
			if item.Shortcut == nil {
				if menu.Label == "Run" && !item.IsSeparator {
					t.Errorf("%s has no shortcut", item.Label)
				}
				continue
			}
			if name := item.Shortcut.ShortcutName(); used[name] != "" {
				t.Errorf("%s and %s share %s", used[name], item.Label, name)
			}
			used[item.Shortcut.ShortcutName()] = item.Label
		}
	}
}

func TestAPlotsChooserLeadsToTheGlossary(t *testing.T) {
	b := openLab(t, uitest.Orbit, 1)
	test.Tap(uitest.All[*widgets.PlotView](b.plots.Content)[chart.Feasibility].Chooser)
	b.pick(t, "What does this plot show?")
	if shown := uitest.Text(b.overlay()); !strings.Contains(shown, "constraint is broken") ||
		strings.Contains(shown, "singular") {
		t.Errorf("the glossary shows %q", shown)
	}
}

func TestUndoInATextBoxUndoesTheText(t *testing.T) {
	b := openLab(t, uitest.Orbit, 1)
	b.Enter(b.box(engine.Beta), "0.5")
	rho := b.box(engine.Rho)
	b.window.Canvas().Focus(rho)
	test.Type(rho, "77")
	b.choose("Undo the last change")
	if b.Settle().Settings.Get(engine.Beta) != 0.5 || rho.Text != "1" {
		t.Errorf("the box has %q, and the run %v", rho.Text, b.Settings().Assignments())
	}
	b.choose("Redo it")
	if !strings.Contains(rho.Text, "77") {
		t.Errorf("the box has %q", rho.Text)
	}
}

// pick taps an item of the menu that is open.
func (b bench) pick(t *testing.T, label string) {
	t.Helper()
	menu := uitest.All[*widget.PopUpMenu](b.overlay())[0]
	for _, item := range menu.Items {
		if texts := uitest.All[*canvas.Text](item); len(texts) > 0 && texts[0].Text == label {
			test.Tap(item.(fyne.Tappable))
			return
		}
	}
	t.Fatalf("the menu has no %q", label)
}

func TestTheWindowOpensOnThePlotsThatItIsGiven(t *testing.T) {
	plan := uitest.Plan(t, uitest.Orbit, 1)
	plan.Panels = []chart.Panel{chart.Residuals, chart.Picture}
	b := openOn(t, plan, t.TempDir())
	shown := widgets.Names(uitest.All[*widgets.PlotView](b.plots.Content), func(v *widgets.PlotView) string {
		return v.Painter.Panel.Name()
	})
	if len(shown) != 2 || shown[0] != "residuals" || shown[1] != "picture" {
		t.Errorf("it shows %v", shown)
	}
}
