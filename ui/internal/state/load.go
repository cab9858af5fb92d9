package state

import (
	"cmp"
	"context"
	"maps"
	"sync/atomic"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/study"
)

// A load is an experiment being set up. The present one goes on until that is ready.
type load struct {
	*Job[*scenarios.Started]
	experiment scenarios.Experiment
	story      *scenarios.Preset // may be nil
	saved      *labfile.File     // that it is from; may be nil
	path       string            // to save it to; may be empty
	before     *savedWork        // what was on show when it was asked for
	restores   *savedWork        // that it brings back; may be nil
	keepsText  bool              // the editor's text stays, and so does the file if the problem is typed
	isEdit     bool              // it is of that text
	retracing  direction         // 0 unless it is an undo or a redo
	text       *labfile.Draft    // for the editor, if that is not the experiment's own
	study      *study.Plan       // that comes with it; may be nil
	began      time.Time
	drag       *drag // may be nil
	stage      atomic.Pointer[scenarios.Stage]
}

// Load starts setting up another experiment. If the story is nil, it is that of the experiment's preset.
func (d *Document) Load(e scenarios.Experiment, story *scenarios.Preset) {
	d.loadWith(e, d.instanceFor(e), story, 0)
}

// LoadSupplied is Load for a lesson's experiment, whose text is not the user's work.
func (d *Document) LoadSupplied(e scenarios.Experiment, story *scenarios.Preset) {
	d.supplied[e.Text] = true
	d.Load(e, story)
}

// vary loads a variant of the experiment that is wanted, and takes its run to an iteration before it is shown.
func (d *Document) vary(e scenarios.Experiment, story *scenarios.Preset, reach int) {
	earlier := cmp.Or(d.loading, &load{keepsText: true})
	d.loadWith(e, d.instanceFor(e), story, reach)
	d.loading.keepsText, d.loading.isEdit = earlier.keepsText, earlier.isEdit
	d.loading.text, d.loading.path = earlier.text, earlier.path
}

// OpenVariant plays the problem on show under another solver, or with other settings.
func (d *Document) OpenVariant(e scenarios.Experiment) {
	d.Open(e, nil)
	now := d.run.experiment
	d.loading.keepsText = e.Scenario == now.Scenario && e.Text == now.Text && maps.Equal(e.Data, now.Data)
}

// OpenEdited plays the editor's text, once that has been found valid. It gives way to other work that is loading.
func (d *Document) OpenEdited(e scenarios.Experiment, prepared *scenarios.Instance) {
	if d.loading == nil || d.loading.keepsText {
		d.note.Refuse(nil)
		d.loadWith(e, prepared, nil, 0)
		d.loading.keepsText, d.loading.isEdit = true, true
		d.run.SetPlaying(true)
	}
}

func (d *Document) loadWith(e scenarios.Experiment, prepared *scenarios.Instance, story *scenarios.Preset, reach int) {
	before := d.keep()
	if d.loading != nil {
		before = d.loading.before
	}
	d.stopLoad()
	l := &load{experiment: e, story: cmp.Or(story, e.Preset()), before: before, began: time.Now()}
	l.Job = StartJob(func(ctx context.Context) (*scenarios.Started, error) {
		started, err := e.Start(ctx, prepared, func(stage scenarios.Stage) { l.stage.Store(&stage) })
		if err == nil && reach > 0 {
			started.Run.Watch()
			err = started.Run.Solve(ctx, reach, nil)
		}
		return started, err
	})
	d.loading, d.run.replacing = l, true
}

// instanceFor returns the present instance if it serves an experiment, and otherwise nil.
func (d *Document) instanceFor(e scenarios.Experiment) *scenarios.Instance {
	if e.SameProblem(d.run.experiment) {
		return d.run.instance
	}
	return nil
}

// Open loads an experiment, and plays it.
func (d *Document) Open(e scenarios.Experiment, story *scenarios.Preset) {
	d.note.Refuse(nil)
	d.Load(e, story)
	d.run.SetPlaying(true)
}

// OpenPreset keeps the user's data, if the scenario stays the same.
func (d *Document) OpenPreset(scenario *scenarios.Scenario, preset *scenarios.Preset) {
	setup := scenarios.Setup{Scenario: scenario.ID, Preset: preset.ID}
	if scenario == d.run.experiment.Scenario {
		setup.Data, setup.Origin = d.run.experiment.Data, d.run.experiment.Origin
	}
	if e, err := setup.Resolve(); err != nil {
		d.note.Refuse(err)
	} else {
		d.Open(e, preset)
	}
}

// OpenScenario opens its first preset, or goes back to the text that the user last had in it.
func (d *Document) OpenScenario(scenario *scenarios.Scenario) {
	if aside := d.SetAside(); scenario.Language != nil && d.run.experiment.Scenario != scenario && aside != nil {
		aside[0].Resume()
	} else {
		d.OpenPreset(scenario, scenario.Presets[0])
	}
}

// OpenSolver keeps the problem. The solver is one of the scenario on show.
func (d *Document) OpenSolver(solver *scenarios.Solver) {
	if d.wanted().Scenario != d.run.experiment.Scenario {
		d.stopLoad()
	}
	if e, err := d.wanted().WithSolver(solver); err != nil {
		d.note.Refuse(err)
	} else {
		d.note.Refuse(nil)
		d.vary(e, nil, 0)
		d.run.SetPlaying(true)
	}
}

// SetProblem loads the experiment with other settings of its generator, and returns them all. It keeps its story.
func (d *Document) SetProblem(values map[string]float64) (engine.Settings, error) {
	return d.setProblem(values, 0)
}

func (d *Document) setProblem(values map[string]float64, reach int) (_ engine.Settings, err error) {
	e, story := d.wanted(), d.run.story
	if e.Scenario != d.run.experiment.Scenario {
		return engine.Settings{}, errLoading
	}
	for key, value := range values {
		if e, err = e.WithProblem(key, value); err != nil {
			return engine.Settings{}, err
		}
	}
	if d.loading != nil {
		story = d.loading.story
	}
	d.vary(e, story, reach)
	return e.Problem, nil
}

// DragProblem is SetProblem for a point that is dragged in the picture. The new run is taken at once as far as the
// old one had got, so that its path follows the pointer. The moves of one drag are joined, and undone together.
func (d *Document) DragProblem(values map[string]float64, joined bool) error {
	if !joined {
		d.drag = drag{reach: min(d.run.frame.Iteration, engine.RecentIterations), update: d.run.update}
		if d.run.frame.Finished {
			d.drag.reach = engine.RecentIterations
		}
	}
	_, err := d.setProblem(values, d.drag.reach)
	if err == nil {
		d.loading.drag = &d.drag
	}
	return err
}

// A drag is what the loads of one gesture share.
type drag struct {
	reach, update int
	recorded      bool // for undo
}

// wanted returns the experiment that the user has asked for, as it would start now.
func (d *Document) wanted() scenarios.Experiment {
	if d.loading != nil {
		return d.loading.experiment
	}
	return d.run.Experiment()
}

// cancelLoad stays with the present experiment.
func (d *Document) cancelLoad() {
	if d.loading != nil {
		d.stopLoad()
		d.note.tell(d.run.storyText())
		d.news.Abandoned, d.history.waiting = true, nil
	}
}

func (d *Document) stopLoad() {
	if d.loading != nil {
		d.loading.Stop()
		d.loading, d.run.replacing = nil, false
	}
}

// finishLoad switches to the loaded experiment if it is ready, and reports whether it has.
func (d *Document) finishLoad() bool {
	loaded := d.loading
	if loaded == nil || !loaded.Ready() {
		return false
	}
	if loaded.Err != nil {
		d.cancelLoad()
		d.note.Refuse(loaded.Err)
		return false
	}
	d.stopLoad()
	if loaded.drag == nil || !loaded.drag.recorded {
		d.recordLoad(loaded)
	}
	isAside := d.handOver(loaded)
	d.showRun(loaded)
	if isAside {
		d.note.Announce("Your text has been set aside. Undo brings it back, and so does " + d.wayBack())
	} else if loaded.saved != nil && loaded.saved.SetAside != nil {
		d.note.Announce("A text of yours was set aside. To bring it back, use " + d.wayBack())
	}
	d.news.Loaded = true
	return true
}

// handOver gives the editor and the file to a loaded experiment. It reports whether an unsaved text was set aside.
func (d *Document) handOver(l *load) (isAside bool) {
	isSameProblem := l.experiment.SameProblem(d.run.experiment)
	if l.keepsText && d.text != nil {
		d.isNew = d.isNew && !l.isEdit
		return false
	}
	isUndoneEdit := l.retracing != 0 && l.isEdit && !d.IsEdited()
	isAside = !isUndoneEdit && d.setAside(l.before)
	switch {
	case l.retracing != 0 && l.isEdit: // it is still the same work
	case l.saved != nil || !isSameProblem || d.IsEdited() || l.path != "":
		d.path = l.path // so that Save cannot put another problem over the old file
	case d.text == nil:
		return false
	}
	d.replaceText(draftOf(&labfile.File{Record: labfile.Record{Experiment: l.experiment}, Draft: l.text}))
	return isAside && len(d.UnsavedAside()) > 0
}

func (d *Document) showRun(l *load) {
	r, started := d.run, l.Result
	r.stop()
	if started.Scenario != r.experiment.Scenario || started.Speed != r.experiment.Speed {
		r.speed = started.Speed
	}
	r.story, r.playing, d.replay = l.story, r.playing && l.saved == nil, nil
	r.adopt(started, 0)
	d.takeStudy(l.study)
	if l.saved != nil {
		d.restorePins(l.saved.Pins)
		d.beginReplay(l.saved, l.restores == nil)
	}
	if work := l.restores; work != nil {
		r.story, r.began = work.story, work.began
		d.note.tell(r.storyText())
		r.SetSpeed(work.speed)
		if work.playing {
			r.SetPlaying(true)
		}
	}
	if l.drag != nil {
		l.drag.recorded = true
		r.ShowUpdate(l.drag.update)
	}
}
