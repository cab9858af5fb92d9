// Package state is what the window is about, with no widgets in it. It has three parts: the [Document], which is the
// user's work; the [LiveRun] that is on show; and the [Studies] of that run. Each part of the window is handed only
// those that it needs.
//
// It is for the window's goroutine alone. Nothing in it waits for a solver or a disk, except on closing, and
// briefly in [LiveRun.AwaitCommands] and [Studies.AwaitExplanation].
package state

import (
	"cmp"
	"time"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/launch"
)

// A Session keeps the parts of one window's state in step.
type Session struct {
	Document *Document
	Run      *LiveRun
	Studies  *Studies
	Note     *Note
	Jobs     *Queue
}

// News says what has changed, apart from the frame.
type News struct {
	// Loaded says that another experiment is on show, and Abandoned that one has failed to load or was cancelled.
	Loaded, Abandoned bool
	// Redraw says that the plots are out of date, and Reword that the banner is.
	Redraw, Reword bool
	// Explained says that the plot of the eigenvalues is out of date.
	Explained bool
	// Strayed, if not nil, is a replay that has just ended elsewhere than its file says.
	Strayed *Stray
	// Study, if not nil, has just been opened with the experiment.
	Study *study.Plan
}

// New takes over the plan's run. The caller must call Close.
func New(plan launch.Plan) *Session {
	s := &Session{Note: &Note{}, Jobs: &Queue{}}
	s.Run = &LiveRun{note: s.Note, story: cmp.Or(plan.Story, plan.Preset())}
	s.Run.speed, s.Run.playing = plan.Speed, !plan.Replays
	s.Run.adopt(plan.Started, plan.PauseAt)
	s.Document, s.Studies = newDocument(s.Run, s.Note, plan), &Studies{run: s.Run}
	return s
}

// Poll takes in the newest frame, and whatever the background jobs have finished. It is called once for each
// frame of the window, and never waits.
func (s *Session) Poll() News {
	if s.Document.finishLoad() {
		s.Studies.stop()
	}
	if err := s.Jobs.poll(); err != nil {
		s.Jobs.OnError(err)
	}
	s.Run.poll()
	news := s.Document.poll()
	news.Redraw, s.Run.outdated = s.Run.outdated, false
	s.Studies.poll(&news)
	return news
}

// IsBusy reports whether there is something new to draw, or soon will be.
func (s *Session) IsBusy() bool {
	r := s.Run
	return !r.isCurrent() || r.outdated || r.frame.Playing && !r.frame.Finished || r.frame.Redrawing ||
		!s.Document.isSettled() || s.Jobs.afterWrites != nil || s.Studies.hasNews()
}

// IsSettled reports whether the frame shows the effect of everything that has been asked for.
func (s *Session) IsSettled() bool {
	return s.Run.hasArrived() && s.Run.isCurrent() && s.Document.isSettled() && s.Jobs.isEmpty()
}

// Waiting returns the stage of whatever the user is waiting on, or nil, and when the wait began.
func (s *Session) Waiting() (*scenarios.Stage, time.Time) {
	switch loading := s.Document.loading; {
	case !s.Jobs.isEmpty():
		return &scenarios.Stage{Name: s.Jobs.waiting[0].label}, s.Jobs.waiting[0].began
	case loading != nil:
		return loading.stage.Load(), loading.began
	}
	return nil, time.Time{}
}

// CancelWaiting cancels whatever the user is waiting on.
func (s *Session) CancelWaiting() {
	if s.Jobs.isEmpty() {
		s.Document.cancelLoad()
	} else {
		s.Jobs.takeFirst().Stop()
		s.Jobs.afterWrites = nil
	}
}

// Close finishes any write, and stops whatever else is at work in the background.
func (s *Session) Close() {
	s.Jobs.close()
	s.Document.stopLoad()
	s.Studies.stop()
	s.Run.Unpin()
	s.Run.stop()
}
