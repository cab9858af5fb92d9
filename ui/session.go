package ui

import (
	"cmp"
	"errors"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/picture"
	"admmlab/ui/internal/launch"
)

// session is what the window is about, with no widgets in it: the experiment,
// its live run, and the true value of every setting.
type session struct {
	experiment scenarios.Experiment
	instance   *scenarios.Instance
	live       *engine.Live
	story      *scenarios.Preset // the preset that the run began as, or nil
	began      engine.Settings   // its settings then
	assessor   assessor
	doctor     doctor
	pins       []*pin
	history    undoList
	path       string       // where Save writes; empty until there is such a file
	unchecked  *labfile.End // of a replay under way
	loading    *load        // the experiment on its way in, or nil

	// These two change at once, while the run follows a moment later.
	settings engine.Settings
	playing  bool

	// update is the one of the latest iteration that is on show, from 1, or 0 for the whole iteration.
	update  int
	presses int // of Step

	speed           float64
	restartOnChange bool
}

func newSession(plan launch.Plan) *session {
	s := &session{speed: plan.Speed, playing: plan.End == nil, story: cmp.Or(plan.Story, plan.Preset()), path: plan.Path}
	s.adopt(plan.Started, plan.PauseAt)
	if plan.Path != "" {
		s.resume(plan.End, plan.Pins)
	}
	return s
}

// resume takes the run to where a saved one ended, if it is given an end, and brings back its pins.
func (s *session) resume(end *labfile.End, pins []labfile.Record) {
	if s.unpin(); end != nil {
		s.live.Replay(end.Steps())
	}
	s.unchecked = end
	for _, record := range pins[:min(len(pins), maxPins)] {
		s.pins = append(s.pins, s.savedPin(record))
	}
}

// checkReplay says, once, how a replay that has just arrived differs from what was saved.
func (s *session) checkReplay() (mismatch string) {
	if frame, current := s.live.Frame(); s.unchecked != nil && current && !frame.Redrawing {
		if frame.Iteration == s.unchecked.Iteration || frame.Finished { // otherwise the user has stopped it
			mismatch = s.unchecked.Mismatch(frame.Snapshot)
		}
		s.unchecked = nil
	}
	return mismatch
}

func (s *session) adopt(started *scenarios.Started, pauseAt int) {
	if s.history, s.update = (undoList{}), 0; started.Scenario != s.experiment.Scenario {
		s.unpin()
	}
	s.experiment, s.instance, s.live = started.Experiment, started.Instance, engine.NewLive(started.Run)
	first, _ := s.live.Frame()
	s.settings, s.began = first.Settings, first.Settings
	s.live.SetSpeed(s.speed)
	s.live.PauseAt(pauseAt)
	s.setPlaying(s.playing)
}

// close does not wait for the solver, which may be deep in a long inner loop.
func (s *session) close() {
	s.cancelLoad()
	s.assessor.stop()
	s.doctor.job.stop()
	go s.live.Close()
}

// frame returns the newest frame. Once the run has caught up with every command
// it is the authority, since it may pause or change a setting on its own schedule.
func (s *session) frame() *engine.Frame {
	frame, current := s.live.Frame()
	// A command takes a millisecond or two, and a short restart a few more. Waiting that long shows its effect a whole frame sooner.
	for tries := 0; !current && tries < 20; tries++ {
		time.Sleep(time.Millisecond)
		frame, current = s.live.Frame()
	}
	if current {
		s.settings, s.playing = frame.Settings, frame.Playing
	}
	return frame
}

var errLoading = errors.New("a new problem is being set up; wait for it, or cancel it")

func (s *session) task() engine.Task { return s.instance.Task(s.experiment.Solver) }

func (s *session) check(next engine.Settings) error {
	if s.loading != nil {
		return errLoading
	}
	return s.task().Check(next)
}

// A course identifies the path that a run is on. A restart, a change or a new run makes another.
type course struct {
	live   *engine.Live
	serial int
}

func (s *session) courseOf(frame *engine.Frame) course { return course{s.live, frame.Course} }

// set changes a solver setting. It is joined if it continues the drag that made the last change.
func (s *session) set(key string, value float64, joined bool) error {
	next, err := s.settings.With(key, value)
	if err == nil {
		err = s.check(next)
	}
	if err != nil {
		return err
	}
	if !joined {
		s.history.remember(s.settings, false)
	}
	s.settings = next
	if p, _ := next.Param(key); p.AtStart || s.restartOnChange {
		s.live.Restart(next, joined)
	} else {
		s.live.Change(key, value, joined)
	}
	return nil
}

func (s *session) setPlaying(playing bool) {
	if s.playing = playing; playing {
		s.update = 0
		s.live.Play()
	} else {
		s.live.Pause()
	}
}

// togglePlay plays or pauses. A finished run has nothing left to play, so it plays again.
func (s *session) togglePlay() {
	if s.frame().Finished {
		s.live.Reset()
		s.playing = false
	}
	s.setPlaying(!s.playing)
}

// step takes an iteration. If the picture can show its updates one at a time, they take a press each.
func (s *session) step() {
	s.presses++
	updates, _ := s.instance.Picture(s.frame().Snapshot, scenarios.Assessment{}).(picture.Updates)
	if s.update > 0 && s.update+1 < len(updates) {
		s.update++
		return
	}
	s.playing, s.update = false, min(len(updates), 1)
	s.live.Step()
}

func (s *session) seek(iteration int) {
	s.playing, s.update = false, 0
	s.live.Seek(iteration)
}

func (s *session) stepBack() { s.seek(s.frame().Iteration - 1) }

func (s *session) reset() {
	s.update = 0
	s.live.Reset()
}

func (s *session) setSpeed(perSecond float64) {
	s.speed = perSecond
	s.live.SetSpeed(perSecond)
}

// wanted returns the experiment that the user has asked for, as it would start now.
func (s *session) wanted() scenarios.Experiment {
	if s.loading != nil {
		return s.loading.experiment
	}
	return s.now()
}

// now returns the experiment on show, as it would start with the sliders where they are.
func (s *session) now() scenarios.Experiment {
	e := s.experiment
	e.Settings, e.Changes = s.settings, nil
	return e
}

// loadEdited loads an edited form of the wanted experiment, which keeps its story.
func (s *session) loadEdited(e scenarios.Experiment) {
	story := s.story
	if s.loading != nil {
		story = s.loading.story
	}
	s.load(e, story)
}

// load starts setting up another experiment. The present one goes on until that is ready.
func (s *session) load(e scenarios.Experiment, story *scenarios.Preset) {
	s.cancelLoad()
	var prepared *scenarios.Instance
	if e.SameProblem(s.experiment) {
		prepared = s.instance
	}
	s.loading = startLoad(e, prepared)
	s.loading.story = cmp.Or(story, e.Preset())
}

func (s *session) cancelLoad() {
	if s.loading != nil {
		s.loading.cancel()
		s.loading = nil
	}
}

// finishLoad switches to the loaded experiment if it is ready, and reports
// whether the load is over.
func (s *session) finishLoad() (over bool, err error) {
	if s.loading == nil || !s.loading.ready() {
		return false, nil
	}
	started, err := s.loading.result, s.loading.err
	if err != nil {
		s.cancelLoad()
		return true, err
	}
	if started.Scenario != s.experiment.Scenario || started.Speed != s.experiment.Speed {
		s.speed = started.Speed
	}
	loaded := s.loading
	if s.story, s.unchecked = loaded.story, nil; loaded.saved != nil || !started.SameProblem(s.experiment) {
		s.path = loaded.path // so that Save cannot put another problem over the old file
	}
	s.close()
	s.playing = s.playing && loaded.saved == nil
	s.adopt(started, 0)
	if loaded.saved != nil {
		s.resume(&loaded.saved.End, loaded.saved.Pins)
	}
	return true, nil
}
