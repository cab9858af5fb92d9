package state

import (
	"cmp"
	"context"
	"sync/atomic"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
)

// A load is an experiment being set up. The present one goes on until that is ready.
type load struct {
	*Job[*scenarios.Started]
	experiment scenarios.Experiment
	story      *scenarios.Preset // may be nil
	saved      *labfile.File     // that it is from; may be nil
	path       string            // to save it to; may be empty
	before     *savedSession     // what was on show when it was asked for
	retracing  direction         // 0 unless it is an undo or a redo
	began      time.Time
	drag       *drag // may be nil
	stage      atomic.Pointer[scenarios.Stage]
}

// Load starts setting up another experiment. If the story is nil, it is that of the experiment's preset.
func (s *Session) Load(e scenarios.Experiment, story *scenarios.Preset) { s.loadTo(e, story, 0) }

// loadTo also takes the run to an iteration, before it is shown.
func (s *Session) loadTo(e scenarios.Experiment, story *scenarios.Preset, reach int) {
	s.loadWith(e, s.instanceFor(e), story, reach)
}

// OpenPrepared is Open for an experiment whose problem has already been made.
func (s *Session) OpenPrepared(e scenarios.Experiment, prepared *scenarios.Instance) {
	s.Note.Refuse(nil)
	s.loadWith(e, prepared, nil, 0)
	s.SetPlaying(true)
}

func (s *Session) loadWith(e scenarios.Experiment, prepared *scenarios.Instance, story *scenarios.Preset, reach int) {
	before := s.save()
	if s.loading != nil {
		before = s.loading.before
	}
	s.stopLoad()
	l := &load{experiment: e, story: cmp.Or(story, e.Preset()), before: before, began: time.Now()}
	l.Job = StartJob(func(ctx context.Context) (*scenarios.Started, error) {
		started, err := e.Start(ctx, prepared, func(stage scenarios.Stage) { l.stage.Store(&stage) })
		if err == nil && reach > 0 {
			started.Run.Watch()
			err = started.Run.Solve(ctx, reach, nil)
		}
		return started, err
	})
	s.loading = l
}

// instanceFor returns the present instance if it serves an experiment, and otherwise nil.
func (s *Session) instanceFor(e scenarios.Experiment) *scenarios.Instance {
	if e.SameProblem(s.experiment) {
		return s.instance
	}
	return nil
}

// Open loads an experiment, and plays it.
func (s *Session) Open(e scenarios.Experiment, story *scenarios.Preset) {
	s.Note.Refuse(nil)
	s.Load(e, story)
	s.SetPlaying(true)
}

// OpenPreset keeps the user's data, if the scenario stays the same.
func (s *Session) OpenPreset(scenario *scenarios.Scenario, preset *scenarios.Preset) {
	setup := scenarios.Setup{Scenario: scenario.ID, Preset: preset.ID}
	if scenario == s.experiment.Scenario {
		setup.Data, setup.Origin = s.experiment.Data, s.experiment.Origin
	}
	if e, err := setup.Resolve(); err != nil {
		s.Note.Refuse(err)
	} else {
		s.Open(e, preset)
	}
}

// OpenScenario opens its first preset.
func (s *Session) OpenScenario(scenario *scenarios.Scenario) {
	s.OpenPreset(scenario, scenario.Presets[0])
}

// OpenSolver keeps the problem. The solver is one of the scenario on show.
func (s *Session) OpenSolver(solver *scenarios.Solver) {
	if s.wanted().Scenario != s.experiment.Scenario {
		s.stopLoad()
	}
	if e, err := s.wanted().WithSolver(solver); err != nil {
		s.Note.Refuse(err)
	} else {
		s.Open(e, nil)
	}
}

// SetProblem loads the experiment with other settings of its generator, and returns them all. It keeps its story.
func (s *Session) SetProblem(values map[string]float64) (engine.Settings, error) {
	return s.setProblem(values, 0)
}

func (s *Session) setProblem(values map[string]float64, reach int) (_ engine.Settings, err error) {
	e, story := s.wanted(), s.story
	if e.Scenario != s.experiment.Scenario {
		return engine.Settings{}, errLoading
	}
	for key, value := range values {
		if e, err = e.WithProblem(key, value); err != nil {
			return engine.Settings{}, err
		}
	}
	if s.loading != nil {
		story = s.loading.story
	}
	s.loadTo(e, story, reach)
	return e.Problem, nil
}

// DragProblem is SetProblem for a point that is dragged in the picture. The new run is taken at once as far as the
// old one had got, so that its path follows the pointer. The moves of one drag are joined, and undone together.
func (s *Session) DragProblem(values map[string]float64, joined bool) error {
	if !joined {
		s.drag = drag{reach: min(s.frame.Iteration, engine.RecentIterations), update: s.update}
		if s.frame.Finished {
			s.drag.reach = engine.RecentIterations
		}
	}
	_, err := s.setProblem(values, s.drag.reach)
	if err == nil {
		s.loading.drag = &s.drag
	}
	return err
}

// A drag is what the loads of one gesture share.
type drag struct {
	reach, update int
	recorded      bool // for undo
}

// wanted returns the experiment that the user has asked for, as it would start now.
func (s *Session) wanted() scenarios.Experiment {
	if s.loading != nil {
		return s.loading.experiment
	}
	return s.Experiment()
}

// CancelLoad stays with the present experiment.
func (s *Session) CancelLoad() {
	if s.loading != nil {
		s.stopLoad()
		s.Note.tell(s.storyText())
		s.news.Abandoned, s.history.waiting = true, nil
	}
}

func (s *Session) stopLoad() {
	if s.loading != nil {
		s.loading.Stop()
		s.loading = nil
	}
}

// finishLoad switches to the loaded experiment, if it is ready.
func (s *Session) finishLoad() {
	loaded := s.loading
	if loaded == nil || !loaded.Ready() {
		return
	}
	if loaded.Err != nil {
		s.CancelLoad()
		s.Note.Refuse(loaded.Err)
		return
	}
	s.stopLoad()
	s.stopRun()
	started := loaded.Result
	if started.Scenario != s.experiment.Scenario || started.Speed != s.experiment.Speed {
		s.speed = started.Speed
	}
	if loaded.saved != nil || !started.SameProblem(s.experiment) {
		s.path = loaded.path // so that Save cannot put another problem over the old file
	}
	s.story, s.unchecked, s.playing = loaded.story, nil, s.playing && loaded.saved == nil
	s.adopt(started, 0)
	if loaded.saved != nil {
		s.resume(&loaded.saved.End, loaded.saved.Pins)
	}
	if loaded.drag == nil || !loaded.drag.recorded {
		s.recordLoad(loaded)
	}
	if loaded.drag != nil {
		loaded.drag.recorded = true
		s.ShowUpdate(loaded.drag.update)
	}
	s.news.Loaded = true
}
