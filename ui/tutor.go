package ui

import (
	"context"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/lesson"
	"admmlab/ui/chart"
)

// A phase is how far a step has got.
type phase int

const (
	preparing phase = iota // its experiment is being worked out
	loading
	predicting
	acting
	watching
	judging
	explained
	outdated // the run has been changed since
	strayed  // the window no longer shows its experiment
)

// A tutor plays one step of a lesson. It follows the window, and leaves every control free.
type tutor struct {
	*lab
	*lesson.Step
	phase  phase
	choice int // the student's prediction, or −1

	problem   scenarios.Experiment
	began     struct{ iteration, presses int }
	noticed   *engine.Snapshot
	assessing *job[scenarios.Assessment]
	said      string
	course    course   // that it was said of
	failed    []string // the claims that this run does not bear out
}

func newTutor(l *lab, step *lesson.Step) *tutor {
	t := &tutor{lab: l, Step: step, choice: -1, problem: l.session.experiment, phase: loading}
	l.sidebar.setRestartOnChange(false)
	l.compare.tuner.stop()
	if step.Opens() {
		t.phase = preparing
		doChore(l, "Setting up the step", step.Experiment, func(e scenarios.Experiment) {
			if l.lessons.tutor == t {
				l.session.setPlaying(false)
				l.session.load(e, &scenarios.Preset{Title: "the lesson's", Notice: "The lesson has set this up. Every control still works."})
				t.problem, t.phase = e, loading
			}
		})
	}
	return t
}

// advance moves on a phase at most, so that each sees a frame with the last one's effects.
func (t *tutor) advance(frame *engine.Frame) {
	s := t.session
	if newest, current := s.live.Frame(); !current || newest != frame || frame.Redrawing || s.loading != nil || len(t.chores) > 0 {
		return
	}
	switch {
	case t.phase < explained && (t.phase == preparing || !s.experiment.SameProblem(t.problem)):
		t.phase = strayed
	case t.phase == loading:
		t.begin(frame)
	case t.phase == predicting && (t.Question == "" || t.choice >= 0 || t.Task.Verb != "" && t.hasActed(frame)):
		t.phase = acting
		t.showView()
		s.live.PauseAt(t.Until.Iteration())
	case t.phase == acting && t.hasActed(frame):
		t.phase = watching
	case t.phase == watching && !t.compare.tuner.isSearching() && t.Until.Failing(t.figures(frame.Snapshot, s.assessor.Assessment)) == nil:
		t.notice(frame.Snapshot)
	case t.phase == judging && t.assessing.ready():
		figures := t.figures(t.noticed, t.assessing.result)
		t.phase, t.said, t.failed = explained, lesson.Fill(t.Explanation, figures), t.Claims.Failing(figures)
		t.course = s.courseOf(frame)
	case t.phase == explained && t.said != "" && t.course != s.courseOf(frame):
		t.phase = outdated
	}
}

func (t *tutor) isOver() bool { return t.phase == explained || t.phase == outdated }

func (t *tutor) begin(frame *engine.Frame) {
	t.phase, t.began.iteration, t.began.presses = predicting, frame.Iteration, t.session.presses
	if t.Opens() {
		t.began.iteration = t.From
		t.session.setSpeed(t.problem.Speed)
		t.session.live.Replay(t.From)
		t.session.update = t.Update
	}
	if t.Speed != 0 {
		t.session.setSpeed(t.Speed)
	}
	if t.Opens() && (t.View.Name == "" || t.View.Name == "map") { // the map would give the answer away
		t.showPlots(false, allPanels)
	} else if t.View.Name != "map" {
		t.showView()
	}
}

func (t *tutor) showPlots(merit bool, enlarged chart.Panel) {
	t.showTab(lessonsTab)
	t.setLens(&t.plots.lens.ShowMerit, merit)
	t.plots.enlarge(enlarged)
}

func (t *tutor) showView() {
	switch v := t.View; v.Name {
	case "":
	case "theory":
		t.showTab(theoryTab)
		t.setLens(&t.plots.lens.ShowMerit, true)
	case "compare":
		t.showTab(compareTab)
	case "map":
		t.showTab(mapTab)
		t.stability.choose(v.Across, v.Up, v.Iterations)
	case "plots", "merit":
		t.showPlots(v.Name == "merit", allPanels)
	default:
		t.showPlots(false, chart.Panel(slices.Index(chart.PanelNames[:], v.Name)))
	}
}

func (t *tutor) knob() *knob {
	if i := slices.IndexFunc(t.sidebar.knobs, func(k *knob) bool { return k.param.Key == t.Task.Key }); i >= 0 {
		return t.sidebar.knobs[i]
	}
	return nil
}

// nearEnough is the share of a slider within which a drop counts as on the mark.
const nearEnough = 0.07

// hasActed makes a slider's value exact once it is dropped near the mark, so that the run is the one that the text describes.
func (t *tutor) hasActed(frame *engine.Frame) bool {
	s := t.session
	switch t.Task.Verb {
	case lesson.Play:
		return s.playing || frame.Iteration > t.began.iteration
	case lesson.Press:
		return s.presses-t.began.presses >= t.Task.Count
	case lesson.Switch:
		return s.experiment.Solver.ID == t.Task.Key
	case lesson.Tune:
		return t.compare.tuner.isSearching() || t.compare.tuner.outcome != nil
	case lesson.Set:
		k := t.knob()
		if k == nil || k.dragging || len(s.history.done) == 0 || math.Abs(k.param.Slider.Position(k.value)-k.param.Slider.Position(t.Task.Value)) > nearEnough {
			return false
		}
		defer k.placeThumb()
		if !k.ask(t.Task.Value, nil, true) {
			return false
		}
		s.setPlaying(true)
	}
	return true
}

// control returns what the student is to use now, or nil.
func (t *tutor) control() fyne.CanvasObject {
	switch verb := t.Task.Verb; {
	case t.phase != acting || verb == "":
		return nil
	case verb == lesson.Set && t.knob() != nil:
		return t.knob()
	case verb == lesson.Set, verb == lesson.Switch:
		return t.sidebar.solver
	case verb == lesson.Press:
		return t.transport.step
	case verb == lesson.Tune:
		return t.tuneButton
	}
	return t.transport.play
}

// demonstrate does the task for the student.
func (t *tutor) demonstrate() {
	switch s := t.session; t.Task.Verb {
	case lesson.Play:
		s.setPlaying(true)
	case lesson.Press:
		s.step()
	case lesson.Tune:
		t.tune()
	case lesson.Switch:
		t.sidebar.solver.SetSelectedIndex(slices.IndexFunc(s.experiment.Scenario.Solvers, func(solver *scenarios.Solver) bool { return solver.ID == t.Task.Key }))
	case lesson.Set:
		if t.knob() != nil {
			t.sidebar.note.showRefusal(s.set(t.Task.Key, t.Task.Value, false))
		}
	}
}

func (t *tutor) notice(end *engine.Snapshot) {
	if t.Until != nil {
		t.session.setPlaying(false)
	}
	instance := t.session.instance
	t.phase, t.noticed = judging, end
	t.assessing = startJob(func(ctx context.Context) (scenarios.Assessment, error) { return instance.Assess(ctx, end, true) })
}

func (t *tutor) figures(s *engine.Snapshot, a scenarios.Assessment) lesson.Figures {
	return func(name string) float64 {
		if name == lesson.Update {
			return float64(t.session.update)
		}
		if tuning := t.compare.tuner.outcome; name == lesson.Tuned && tuning != nil {
			if tuning.After == nil {
				return 0
			}
			return float64(tuning.After.Iteration)
		}
		if grid := t.stability.grid; grid != nil && t.stability.instance == t.session.instance {
			if value, isMaps := lesson.MapFigure(name, grid); isMaps {
				return value
			}
		}
		return t.session.instance.Figure(name, t.session.experiment.Solver, s, a)
	}
}
