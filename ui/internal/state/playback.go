package state

import (
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/picture"
)

// playback is the live run, as the window last saw it and as the user has asked for it to be.
type playback struct {
	live    *engine.Live
	frame   *engine.Frame
	current bool // the frame reflected every command when it was taken

	// These change at once, while the run follows a moment later.
	settings  engine.Settings
	playing   bool
	iteration int

	polled  engine.Settings // at the last poll
	movedAt time.Time       // when a poll last found them changed

	speed   float64
	update  int // of the latest iteration that is on show, from 1, or 0 for the whole iteration
	presses int // of Step
}

func (p *playback) begin(run *engine.Run, pauseAt int) {
	p.live, p.update = engine.NewLive(run), 0
	p.frame, _ = p.live.Frame()
	p.settings, p.iteration, p.current = p.frame.Settings, p.frame.Iteration, false
	p.polled = p.settings
	p.live.SetSpeed(p.speed)
	p.live.PauseAt(pauseAt)
	if p.playing {
		p.live.Play()
	}
}

// catchUp takes the newest frame. Once the run has carried out every command it is the authority, since it may
// pause or change a setting on its own schedule.
func (p *playback) catchUp() {
	p.frame, p.current = p.live.Frame()
	if p.current {
		p.settings, p.playing, p.iteration = p.frame.Settings, p.frame.Playing, p.frame.Iteration
	}
	if !p.settings.Equal(p.polled) {
		p.polled, p.movedAt = p.settings, time.Now()
	}
}

// SlidersRest reports whether a drag seems to be over. Until then, work that nobody is waiting for leaves the cores
// to the plots.
func (p *playback) SlidersRest() bool { return time.Since(p.movedAt) > 500*time.Millisecond }

// isCurrent reports whether the frame is still the newest, with no command outstanding.
func (p *playback) isCurrent() bool {
	newest, current := p.live.Frame()
	return current && newest == p.frame
}

// AwaitCommands returns once the run has carried out every command, or after a limit.
func (r *LiveRun) AwaitCommands(limit time.Duration) {
	for began := time.Now(); time.Since(began) < limit; time.Sleep(limit / 40) {
		if _, current := r.live.Frame(); current {
			return
		}
	}
}

// Frame returns the run as it was at the last poll.
func (r *LiveRun) Frame() *engine.Frame { return r.frame }

// A Trajectory identifies the path that a run is on. A restart, a change or a new run makes another.
type Trajectory struct {
	live   *engine.Live
	serial int
}

// Trajectory returns the path that the frame is on.
func (r *LiveRun) Trajectory() Trajectory { return Trajectory{r.live, r.frame.Course} }

// IsPlaying reports whether the run is to go on by itself.
func (r *LiveRun) IsPlaying() bool { return r.playing }

// SetPlaying plays or pauses.
func (r *LiveRun) SetPlaying(playing bool) {
	r.playing = playing
	if playing {
		r.ShowUpdate(0)
		r.live.Play()
	} else {
		r.live.Pause()
	}
}

// TogglePlay plays or pauses. A finished run has nothing left to play, so it plays again.
func (r *LiveRun) TogglePlay() {
	if frame, current := r.live.Frame(); current && frame.Finished {
		r.Reset()
		r.playing = false
	}
	r.SetPlaying(!r.playing)
}

// PauseAt makes a playing run pause, once, at an iteration.
func (r *LiveRun) PauseAt(iteration int) { r.live.PauseAt(iteration) }

// RaceTo takes a paused run to an iteration at full speed.
func (r *LiveRun) RaceTo(iteration int) { r.live.Replay(iteration) }

// Step takes an iteration. If its updates can be shown one at a time, they take a press each.
func (r *LiveRun) Step() {
	r.presses++
	updates, _ := r.instance.Picture(r.frame.Snapshot, scenarios.Assessment{}).(picture.Updates)
	count := max(len(updates)-1, len(r.Task().Assignments))
	if r.update > 0 && r.update < count {
		r.ShowUpdate(r.update + 1)
		return
	}
	r.playing, r.iteration = false, r.iteration+1
	r.ShowUpdate(min(count, 1))
	r.live.Step()
}

// Presses returns how often Step has been called.
func (r *LiveRun) Presses() int { return r.presses }

// Update returns the update of the latest iteration that is on show, from 1, or 0 for the whole iteration.
func (r *LiveRun) Update() int { return r.update }

// ShowUpdate chooses the update that [LiveRun.Update] returns.
func (r *LiveRun) ShowUpdate(update int) {
	if update != r.update {
		r.update = update
		r.Redraw()
	}
}

// Seek pauses the run at an iteration that it has passed.
func (r *LiveRun) Seek(iteration int) {
	r.playing, r.iteration = false, max(iteration, 0)
	r.ShowUpdate(0)
	r.live.Seek(iteration)
}

// StepBack seeks the iteration before.
func (r *LiveRun) StepBack() { r.Seek(r.iteration - 1) }

// Reset returns to iteration 0, keeping the settings.
func (r *LiveRun) Reset() {
	r.iteration = 0
	r.ShowUpdate(0)
	r.live.Reset()
}

// Speed returns the iterations a second, or [engine.Unlimited].
func (r *LiveRun) Speed() float64 { return r.speed }

// SetSpeed takes the iterations a second, or [engine.Unlimited].
func (r *LiveRun) SetSpeed(perSecond float64) {
	r.speed = perSecond
	r.live.SetSpeed(perSecond)
}
