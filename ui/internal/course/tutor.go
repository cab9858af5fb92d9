package course

import (
	"context"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/state"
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
	*lesson.Step
	session    *state.Session
	window     Window
	phase      phase
	stopped    bool
	choice     int  // the student's prediction, or −1
	passedOver bool // the question has been left unanswered

	problem    scenarios.Experiment
	began      struct{ iteration, presses int }
	noticed    *engine.Snapshot
	assessing  *state.Job[scenarios.Assessment]
	said       string
	trajectory state.Trajectory // that it was said of
	failed     []string         // the claims that this run does not bear out
}

var lessonStory = &scenarios.Preset{
	Title: "the lesson's", Notice: "The lesson has set this up. Every control still works.",
}

func newTutor(s *state.Session, window Window, step *lesson.Step) *tutor {
	t := &tutor{Step: step, session: s, window: window, choice: -1, problem: s.Run.Experiment(), phase: loading}
	s.Run.RestartOnChange = false
	s.Run.UseFamily(false)
	window.StopTuning()
	if step.Opens() {
		t.phase = preparing
		state.Enqueue(s.Jobs, "Setting up the step", step.Experiment, t.load)
	}
	return t
}

func (t *tutor) load(e scenarios.Experiment) {
	if !t.stopped {
		t.session.Run.SetPlaying(false)
		t.session.Document.LoadSupplied(e, lessonStory)
		t.problem, t.phase = e, loading
	}
}

func (t *tutor) stop() {
	t.stopped = true
	t.assessing.Stop()
}

func (t *tutor) isOver() bool { return t.phase == explained || t.phase == outdated }

// advance moves on a phase at most, so that each sees a frame with the last one's effects.
func (t *tutor) advance() {
	s := t.session
	if !s.IsSettled() {
		return
	}
	t.followTyping()
	if t.phase < explained && (t.phase == preparing || !s.Run.Experiment().SameProblem(t.problem)) {
		t.phase = strayed
	}
	switch t.phase {
	case loading:
		t.begin()
	case predicting:
		t.awaitPrediction()
	case acting:
		t.awaitTask()
	case watching:
		t.awaitEvent()
	case judging:
		t.explain()
	case explained:
		if t.said != "" && t.trajectory != s.Run.Trajectory() {
			t.phase = outdated
		}
	}
}

func (t *tutor) begin() {
	s := t.session
	t.phase, t.began.iteration, t.began.presses = predicting, s.Run.Frame().Iteration, s.Run.Presses()
	if t.Opens() {
		t.began.iteration = t.From
		s.Run.SetSpeed(t.problem.Speed)
		s.Run.RaceTo(t.From)
		s.Run.ShowUpdate(t.Update)
	}
	if t.Speed != 0 {
		s.Run.SetSpeed(t.Speed)
	}
	tells := t.View.Name == "map" || t.View.Name == "family" // which would give the answer away
	if t.Opens() && (t.View.Name == "" || tells) {
		t.window.Show(lesson.View{Name: "plots"})
	} else if !tells {
		t.window.Show(t.View)
	}
}

// awaitPrediction lets a student who goes straight to the task pass over the question.
func (t *tutor) awaitPrediction() {
	if t.Question == "" || t.choice >= 0 || t.passedOver || t.Task.Verb != "" && t.hasActed() {
		t.phase = acting
		t.window.Show(t.View)
		t.session.Run.PauseAt(t.Until.Iteration())
	}
}

func (t *tutor) awaitTask() {
	if t.hasActed() && t.completeTask() == nil {
		t.phase = watching
	}
}

func (t *tutor) awaitEvent() {
	end, instance := t.session.Run.Frame().Snapshot, t.session.Run.Instance()
	_, searching := t.window.Tuning()
	if searching || t.Until.Failing(t.figures(end, t.session.Studies.Assessment())) != nil {
		return
	}
	if t.Until != nil {
		t.session.Run.SetPlaying(false)
	}
	t.phase, t.noticed = judging, end
	t.assessing = state.StartJob(func(ctx context.Context) (scenarios.Assessment, error) {
		return instance.Assess(ctx, end, true)
	})
}

func (t *tutor) explain() {
	if t.assessing.Ready() {
		figures := t.figures(t.noticed, t.assessing.Result)
		t.said, t.failed = lesson.Fill(t.Explanation, figures), t.Claims.Failing(figures)
		t.phase, t.trajectory = explained, t.session.Run.Trajectory()
	}
}

func (t *tutor) figures(s *engine.Snapshot, a scenarios.Assessment) lesson.Figures {
	return func(name string) float64 {
		if name == lesson.Update {
			return float64(t.session.Run.Update())
		}
		if tuning, _ := t.window.Tuning(); name == lesson.Tuned && tuning != nil {
			if tuning.After == nil {
				return 0
			}
			return float64(tuning.After.Iteration)
		}
		runners, _ := t.window.RulesRace()
		if value, isRaces := lesson.RaceFigure(name, runners); isRaces {
			return value
		}
		if value, isFamilys := lesson.FamilyFigure(name, t.window.OnFamily()); isFamilys {
			return value
		}
		if grid := t.window.Grid(); grid != nil {
			if value, isMaps := lesson.MapFigure(name, grid); isMaps {
				return value
			}
		}
		if value, isExplanations := lesson.ExplanationFigure(name, t.explanation()); isExplanations {
			return value
		}
		return t.session.Run.Instance().Figure(name, t.session.Run.Experiment().Solver, s, a)
	}
}

// explanation returns nil until there is one of the present settings.
func (t *tutor) explanation() *experiment.Explanation {
	s := t.session
	if e := s.Studies.Explanation(); e != nil && e.Settings.Equal(s.Run.Settings()) && s.Studies.IsExplained() {
		return e
	}
	return nil
}
