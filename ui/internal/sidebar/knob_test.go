package sidebar

import (
	"math"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/uitest"
)

func TestTypedValuesAreKeptExactly(t *testing.T) {
	b := open(t, scenarios.Opening(), 10)
	for text, want := range map[string]float64{"1e-3": 0.001, "0,15": 0.15, "0.123456789": 0.123456789, "500": 500} {
		b.Enter(b.knob(engine.Rho).box, text)
		b.Settle()
		b.knob(engine.Rho).box.FocusLost() // must not submit the rounded display
		if got := b.Settle().Settings.Get(engine.Rho); got != want {
			t.Errorf("typing %s gave ρ = %v", text, got)
		}
	}
}

func TestAKnobFollowsAChangeFromElsewhere(t *testing.T) {
	b := open(t, scenarios.Opening(), 10)
	b.Change(engine.Beta, 0.1)
	if beta := b.knob(engine.Beta); beta.box.Text != "0.1" || beta.param.Slider.Value(beta.track.Value) != 0.1 {
		t.Errorf("β shows %s at %g", beta.box.Text, beta.track.Value)
	}
}

func TestForbiddenValuesAreExplainedInPlace(t *testing.T) {
	b := open(t, scenarios.Setup{Scenario: "l0-regression", Set: []string{"rho=5"}}, 10)
	alpha, below := b.knob(engine.Alpha), b.knob(engine.Beta).Position()
	for text, want := range map[string]string{"0.5": "ρ·α must stay below 1", "fast": `not "fast"`} {
		b.Enter(alpha.box, text)
		if b.Settle().Settings.Get(engine.Alpha) != 0 || !strings.Contains(alpha.caption.String(), "not allowed") ||
			!strings.Contains(b.noteText.String(), want) || b.knob(engine.Beta).Position() != below {
			t.Errorf("typing %s gave %q", text, b.noteText)
		}
	}
	b.Drag(alpha.track, 0.5, 1)
	kept := b.Settle().Settings.Get(engine.Alpha)
	if kept == 0 || kept >= 0.2 || alpha.param.Slider.Value(alpha.track.Value) != kept ||
		b.Window.Canvas().Overlays().Top() != nil {
		t.Errorf("a drag past the limit left α = %g and the thumb at %g", kept, alpha.track.Value)
	}
	b.Enter(alpha.box, "0.1")
	b.Settle()
	if _, refused := b.Note.Text(); refused || alpha.caption.String() != alpha.param.Name {
		t.Error("the complaint outlived a good value")
	}
}

func TestContinueMarksOnceADragAndReachesZero(t *testing.T) {
	b := open(t, scenarios.Opening(), 50)
	b.Drag(b.knob(engine.Mu).track, 0.4, 0.3, 0)
	b.Drag(b.knob(engine.Rho).track, 0.6, 0.7)
	frame := b.Settle()
	if len(frame.Marks) != 2 || frame.Marks[0] != (engine.Mark{Iteration: 50, Key: engine.Mu, From: 1.5}) ||
		frame.Iteration != 55 {
		t.Errorf("marks %v at iteration %d", frame.Marks, frame.Iteration)
	}
	if caption := b.knob(engine.Beta).caption.String(); caption != "no effect while μ = 0" {
		t.Errorf("β says %q", caption)
	}
}

func TestRestartRedrawsOverAGhost(t *testing.T) {
	b := open(t, uitest.Orbit, 1500)
	test.Tap(b.restart)
	b.Drag(b.knob(engine.Beta).track, 0.9, 0.7)
	frame := b.Settle()
	if frame.Verdict.Status != engine.Converged || len(frame.Marks) != 0 ||
		frame.Ghost.Verdict.Status != engine.Oscillating {
		t.Errorf("%v over a ghost that is %v", frame.Verdict.Status, frame.Ghost.Verdict.Status)
	}
}

func TestSlidersFitTheProblemAndThePreset(t *testing.T) {
	rho := open(t, scenarios.Setup{Scenario: "violations"}, 1).knob(engine.Rho)
	if math.Abs(rho.param.Slider.High/rho.value-10/1.01) > 1e-9 {
		t.Errorf("ρ = %g on %+v, which should end at 10ρ*", rho.value, rho.param.Slider)
	}
	mu := open(t, scenarios.Setup{Scenario: "saddle-2d", Set: []string{"mu=5000"}}, 1).knob(engine.Mu)
	if mu.param.Slider.High != 1e4 {
		t.Errorf("μ = 5000 is on %+v", mu.param.Slider)
	}
}

func TestUndoTakesBackAWholeDrag(t *testing.T) {
	b := open(t, scenarios.Opening(), 10)
	b.Enter(b.knob(engine.Rho).box, "1")
	b.Drag(b.knob(engine.Beta).track, 0.8, 0.6, 0.4)
	dragged := b.Settle().Settings
	b.Undo()
	if s := b.Settle().Settings; s.Get(engine.Beta) != 1 || s.Get(engine.Rho) != 1 ||
		b.knob(engine.Beta).box.Text != "1" {
		t.Errorf("after one undo: %v", s.Assignments())
	}
	for _, step := range []func(){b.Undo, b.Undo, b.Redo, b.Redo} {
		step()
	}
	if s := b.Settle().Settings; !s.Equal(dragged) {
		t.Errorf("after redoing everything: %v", s.Assignments())
	}
}

func TestTheBandLeadsToAGuarantee(t *testing.T) {
	b := open(t, scenarios.Setup{Scenario: "pv-placement", Preset: "oscillating"}, 3)
	rho := b.knob(engine.Rho)
	if b.knob(engine.Mu).band.Visible() || !strings.HasPrefix(rho.band.explain(), "Guaranteed from here") {
		t.Errorf("only ρ and η can reach a guarantee: %s", rho.band.explain())
	}
	rho.MouseIn(nil)
	test.Tap(rho.band)
	if s := b.Settle().Settings; !b.Task().Theory(s).Holds() || s.Get(engine.Rho) != 1800 ||
		b.Note.PointedAt() != engine.Rho {
		t.Errorf("%v, pointing at %q", s.Assignments(), b.Note.PointedAt())
	}
}
