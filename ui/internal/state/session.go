// Package state is what the window is about, with no widgets in it: the experiment on show, its live run, undo,
// pins, background jobs, and what is kept on the disk between windows.
//
// It is for the window's goroutine alone. Nothing in it waits for a solver or a disk, except on closing, and
// briefly in [Session.AwaitCommands] and [Session.AwaitExplanation].
package state

import (
	"cmp"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/ui/chart"
	"admmlab/ui/internal/launch"
)

// A Session is the experiment on show: its live run, and the true value of every setting.
type Session struct {
	Note Note
	Jobs Queue
	// RestartOnChange makes a change of settings begin the run again, where it would otherwise go on.
	RestartOnChange bool

	experiment scenarios.Experiment
	instance   *scenarios.Instance
	story      *scenarios.Preset // the preset that the run began as, or nil
	began      engine.Settings   // its settings then
	path       string            // where Save writes; empty until there is such a file
	unchecked  *labfile.End      // of a replay under way
	loading    *load             // the experiment on its way in, or nil
	drag       drag
	playback

	assessor   assessor
	cureSearch cureSearch
	explainer  explainer
	pins       []*pin
	history    undoList
	asking     bool
	news       News // since the last poll
}

// News says what has changed, apart from the frame.
type News struct {
	// Loaded says that another experiment is on show, and Abandoned that one has failed to load or was cancelled.
	Loaded, Abandoned bool
	// Redraw says that the plots are out of date, and Reword that the banner is.
	Redraw, Reword bool
	// Explained says that the eigenvalues are.
	Explained bool
}

// New takes over the plan's run. The caller must call Close.
func New(plan launch.Plan) *Session {
	s := &Session{story: cmp.Or(plan.Story, plan.Preset()), path: plan.Path}
	s.speed, s.playing = plan.Speed, !plan.Replays
	s.adopt(plan.Started, plan.PauseAt)
	if plan.Path != "" {
		var end *labfile.End
		if plan.Replays {
			end = &plan.Saved.End
		}
		s.resume(end, plan.Saved.Pins)
	}
	return s
}

func (s *Session) adopt(started *scenarios.Started, pauseAt int) {
	if started.Scenario != s.experiment.Scenario {
		s.Unpin()
	}
	s.experiment, s.instance = started.Experiment, started.Instance
	s.playback.begin(started.Run, pauseAt)
	s.began = s.settings
	s.Note.tell(s.storyText())
}

// Poll takes in the newest frame, and whatever the background jobs have finished. It is called once for each
// frame of the window, and never waits.
func (s *Session) Poll() News {
	s.finishLoad()
	s.Jobs.poll()
	s.catchUp()
	assessed := s.assessor.follow(s.instance, s.frame)
	cured := s.cureSearch.follow(s)
	if assessed || cured {
		s.news.Redraw, s.news.Reword = true, true
	}
	if s.explainer.follow(s) {
		s.news.Explained, s.news.Reword = true, true
	}
	for _, p := range s.pins {
		if p.keepUp(s.frame.Iteration) {
			s.Redraw()
		}
	}
	s.checkReplay()
	s.retraceWaiting()
	news := s.news
	s.news = News{}
	return news
}

// Redraw has the plots drawn again, though the run has not moved.
func (s *Session) Redraw() { s.news.Redraw = true }

// SetAsking holds back all advice and predictions, while a lesson asks the student for one.
func (s *Session) SetAsking(asking bool) {
	if asking != s.asking {
		s.asking, s.news.Reword = asking, true
	}
}

// IsAsking reports that.
func (s *Session) IsAsking() bool { return s.asking }

// IsBusy reports whether there is something new to draw, or soon will be.
func (s *Session) IsBusy() bool {
	return !s.isCurrent() || s.news != News{} || s.frame.Playing && !s.frame.Finished || s.frame.Redrawing ||
		s.loading != nil || s.Jobs.afterWrites != nil || s.IsExplaining() && s.explainer.job.Ready()
}

// IsSettled reports whether the frame shows the effect of everything that has been asked for.
func (s *Session) IsSettled() bool {
	return s.current && s.isCurrent() && !s.frame.Redrawing && s.loading == nil && s.Jobs.isEmpty() &&
		len(s.history.waiting) == 0
}

// Close finishes any write, and stops whatever else is at work in the background.
func (s *Session) Close() {
	s.Jobs.close()
	s.Unpin()
	s.stopLoad()
	s.stopRun()
}

// stopRun does not wait for the solver, which may be deep in a long inner loop.
func (s *Session) stopRun() {
	s.assessor.stop()
	s.cureSearch.job.Stop()
	s.explainer.job.Stop()
	go s.live.Close()
}

// Experiment returns the one on show, as it would start with the sliders where they are.
func (s *Session) Experiment() scenarios.Experiment {
	e := s.experiment
	e.Settings, e.Changes = s.settings, nil
	return e
}

// Recorded returns the experiment that replays the frame.
func (s *Session) Recorded() scenarios.Experiment {
	e := s.experiment
	e.Settings, e.Changes = s.frame.Initial, s.frame.Changes
	return e
}

// Instance returns the problem on show.
func (s *Session) Instance() *scenarios.Instance { return s.instance }

// Task returns the present solver, bound to that problem.
func (s *Session) Task() engine.Task { return s.instance.Task(s.experiment.Solver) }

// Story returns the preset that the run began as, or nil, and whether its settings have been changed since.
func (s *Session) Story() (preset *scenarios.Preset, edited bool) {
	return s.story, !s.settings.Equal(s.began)
}

// Assessment returns what is known so far of the frame.
func (s *Session) Assessment() scenarios.Assessment { return s.assessor.Assessment }

// Report puts the frame's verdict into words.
func (s *Session) Report() scenarios.Report {
	assessment := s.Assessment()
	assessment.Cure = s.cureSearch.cure
	report := s.instance.Report(s.experiment.Solver, s.frame.Snapshot, assessment)
	if assessment.Cure == nil && s.cureSearch.job != nil {
		report.Advice = "Trying cures…"
	}
	if s.asking {
		report.Advice, report.Offer = "", nil
	}
	return report
}

// Run returns the frame as the plots take it.
func (s *Session) Run() chart.Run {
	return chart.Run{
		Snapshot: s.frame.Snapshot, Ghost: s.frame.Ghost, Later: s.frame.Later, Pins: s.labelledPins(),
		Method: s.experiment.Solver.Info, View: s.instance.View, Assessment: s.Assessment(),
		Explanation: s.Explanation(),
	}
}
