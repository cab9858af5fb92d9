package sidebar

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/uitest"
)

type bench struct {
	*uitest.Bench
	*Sidebar
}

func open(t *testing.T, setup scenarios.Setup, pauseAt int) bench {
	b := uitest.Open(t, setup, pauseAt)
	bar := New(b.Document, b.LiveRun, b.Studies, b.Note, func(string) {})
	b.Show(bar.Content, fyne.NewSize(310, 690), bar.Tick)
	return bench{b, bar}
}

func fieldOf(f *form, key string) *field {
	return f.fields[slices.IndexFunc(f.fields, func(f *field) bool { return f.param.Key == key })]
}

func TestAbsentSlidersShrinkToALineThatSaysWhy(t *testing.T) {
	b := open(t, scenarios.Opening(), 10)
	height := b.knobs[0].MinSize().Height
	for i, scenario := range scenarios.All() {
		b.scenario.SetSelectedIndex(i)
		b.SetPlaying(false)
		b.Settle()
		for j, solver := range scenario.Solvers {
			b.solver.SetSelectedIndex(j)
			if solver.ID == "blocks" || solver.ID == "own" { // which need texts of their own
				b.OpenPreset(scenario, scenario.Presets[slices.IndexFunc(scenario.Presets,
					func(p *scenarios.Preset) bool { return p.Solver == solver.ID })])
			}
			b.SetPlaying(false)
			b.Settle()
			for _, k := range b.knobs[:len(sharedKeys)] {
				reason, absent := b.Task().Absent[k.key]
				saysWhy := k.slider.Visible() != absent && (!absent || k.caption.String() == reason)
				if b.Experiment().Solver != solver || (k.MinSize().Height < 0.6*height) != absent || !saysWhy {
					t.Errorf("%s %s: %s is %v high, and says %q",
						scenario.ID, solver.ID, k.key, k.MinSize().Height, k.caption)
				}
			}
		}
	}
}

func TestProblemFormRegeneratesOrExplains(t *testing.T) {
	b := open(t, scenarios.Opening(), 10)
	n := fieldOf(b.problem, "n")
	b.Enter(n.box, "3")
	if len(b.Settle().X) != 100 || !strings.Contains(n.complaint.String(), "do not fit") {
		t.Errorf("n = 3 gave %q", n.complaint)
	}
	b.Enter(n.box, "60")
	if len(b.Settle().X) != 60 || n.complaint.Visible() {
		t.Errorf("n = 60 gave %d entries", len(b.Frame().X))
	}
	fieldOf(b.more, "start").choice.SetSelected("dense")
	if frame := b.Settle(); frame.Initial.Text("start") != "dense" {
		t.Errorf("the run began with %v", frame.Initial.Assignments())
	}
}

func TestACancelledLoadLeavesTheListsAsTheyWere(t *testing.T) {
	b := open(t, scenarios.Opening(), 10)
	b.Enter(b.knob(engine.Beta).box, "0.5")
	b.Settle()
	for _, list := range []*widget.Select{b.preset, b.scenario} {
		list.SetSelectedIndex(2)
		b.CancelWaiting()
		b.Bench.Tick()
		if b.preset.Selected != "edited: flicker, then smoothing" || b.scenario.SelectedIndex() != 0 ||
			b.noteText.String() != scenarios.All()[0].Presets[0].Notice {
			t.Errorf("the lists show %q and %q, with the note %q", b.scenario.Selected, b.preset.Selected, b.noteText)
		}
	}
}

func TestTheSliderFollowsARuleAndTheSwitchUndoesIt(t *testing.T) {
	b := open(t, scenarios.Setup{Scenario: "sparse-recovery", Set: []string{"rho=64", "rule=residuals"}}, 3)
	b.AwaitStop()
	if k := b.knobs[0]; k.value != 16 || !strings.Contains(k.caption.String(), "from 64") {
		t.Errorf("after two halvings it shows %g, and says %q", k.value, k.caption)
	}
	if b.Change(engine.Rho, 5); b.knobs[0].value != 5 {
		t.Errorf("it shows %g where 5 was asked for", b.knobs[0].value)
	}
	for _, plain := range []bool{true, false} {
		b.plain.SetChecked(plain)
		if s := b.Settle().Settings; (s.Text(engine.Rule) == "fixed") != plain || s.Get(engine.Rho) != 5 {
			t.Errorf("with the switch at %v: %v", plain, s.Assignments())
		}
	}
	fieldOf(b.more, engine.Accelerate).choice.SetSelected("auto")
	if got := b.Settle().Settings.Text(engine.Accelerate); got != "anderson" {
		t.Errorf("auto became %s", got)
	}
}
