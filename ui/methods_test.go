package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"admmlab/engine"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/uitest"
)

const (
	shrinkage     = "variable x(2)\nminimise sumsq(x - [3 -2])/2 + norm1(x)"
	shrinkageLoop = shrinkage + "\nrepeat\n  y = x - (x - [3 -2])/(1 + rho)\n  x = soft(y, 1/(1 + rho))\nend"
)

func TestAMethodIsSteppedThroughOneLineAtATime(t *testing.T) {
	b := typeInto(t, t.TempDir(), shrinkageLoop)
	b.SetPlaying(false)
	b.Reset()
	b.Settle()
	for _, want := range []string{"line 4:  y = (1.5, −1)", "line 5:  x = (1, −0.5)", "line 4:  y = (2, −1.25)"} {
		b.Step()
		b.AwaitStop()
		if shown := uitest.Text(b.editor.Content); !strings.Contains(shown, want) ||
			strings.Contains(want, "line 4") && strings.Contains(shown, "line 5") {
			t.Errorf("the last value should be %q: %s", want, shown)
		}
	}
}

func TestTheLabsUpdatesBecomeAMethodThatSolvesTheProblem(t *testing.T) {
	b := typeInto(t, t.TempDir(), shrinkage)
	test.Tap(uitest.Button(b.editor.Content, "Start from the lab's updates"))
	b.Until(func() bool { return b.Experiment().Solver.ID == "own" })
	b.PlayTo(5000)
	if end, text := b.Frame(), b.typed(); end.Verdict.Status != engine.Converged || end.Objective > 4+1e-6 ||
		!strings.HasPrefix(text, shrinkage) {
		t.Errorf("%v at %v, with the text\n%s", end.Verdict.Status, end.Objective, text)
	}
}

func TestARaceOutlivesAnEditThatKeepsTheOptimum(t *testing.T) {
	b := typeInto(t, t.TempDir(), shrinkage)
	retype := func(text string) (racers int) {
		b.showTab(exploreTab)
		b.typeText(text)
		b.awaitEditor()
		b.showTab(compareTab)
		b.Settle()
		test.Tap(uitest.Button(b.compare.Content, "Add this run"))
		b.Until(func() bool { return !b.compare.IsRacing() })
		return len(b.compare.Race().Runners)
	}
	for want, text := range []string{shrinkage, shrinkageLoop} {
		if racers := retype(text); racers != want+1 {
			t.Errorf("%d runs race after typing\n%s", racers, text)
		}
	}
	if racers := retype(strings.ReplaceAll(shrinkageLoop, "[3 -2]", "[4 -2]")); racers != 1 {
		t.Errorf("%d runs race on a new problem", racers)
	}
}

func TestNoStudyVariesASliderThatTheMethodLacks(t *testing.T) {
	b := typeInto(t, t.TempDir(), shrinkageLoop)
	b.showTab(mapTab)
	b.Settle()
	b.Until(func() bool { return b.stability.Grid() != nil })
	if grid := b.stability.Grid(); grid.X.Param.Key != engine.Rho || grid.Y.Param.Key != "" {
		t.Errorf("the map is of %s and %s", grid.X.Param.Key, grid.Y.Param.Key)
	}
	if pair, err := study.WithAndWithoutSmoothing(b.Experiment()); err != nil || pair[0].Solver.ID != "admm" {
		t.Errorf("smoothing is raced with %v: %v", pair, err)
	}
}
