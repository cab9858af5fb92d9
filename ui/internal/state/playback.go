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

// slidersRest reports whether a drag seems to be over. Until then, work that nobody is waiting for leaves the cores
// to the plots.
func (p *playback) slidersRest() bool { return time.Since(p.movedAt) > 500*time.Millisecond }

// isCurrent reports whether the frame is still the newest, with no command outstanding.
func (p *playback) isCurrent() bool {
	newest, current := p.live.Frame()
	return current && newest == p.frame
}

// AwaitCommands returns once the run has carried out every command, or after a limit.
func (s *Session) AwaitCommands(limit time.Duration) {
	for began := time.Now(); time.Since(began) < limit; time.Sleep(limit / 40) {
		if _, current := s.live.Frame(); current {
			return
		}
	}
}

// Frame returns the run as it was at the last poll.
func (s *Session) Frame() *engine.Frame { return s.frame }

// A Trajectory identifies the path that a run is on. A restart, a change or a new run makes another.
type Trajectory struct {
	live   *engine.Live
	serial int
}

// Trajectory returns that of the frame.
func (s *Session) Trajectory() Trajectory { return Trajectory{s.live, s.frame.Course} }

// IsPlaying reports whether the run is to go on by itself.
func (s *Session) IsPlaying() bool { return s.playing }

// SetPlaying plays or pauses.
func (s *Session) SetPlaying(playing bool) {
	s.playing = playing
	if playing {
		s.ShowUpdate(0)
		s.live.Play()
	} else {
		s.live.Pause()
	}
}

// TogglePlay plays or pauses. A finished run has nothing left to play, so it plays again.
func (s *Session) TogglePlay() {
	if frame, current := s.live.Frame(); current && frame.Finished {
		s.Reset()
		s.playing = false
	}
	s.SetPlaying(!s.playing)
}

// PauseAt makes a playing run pause, once, at an iteration.
func (s *Session) PauseAt(iteration int) { s.live.PauseAt(iteration) }

// RaceTo takes a paused run to an iteration at full speed.
func (s *Session) RaceTo(iteration int) { s.live.Replay(iteration) }

// Step takes an iteration. If the picture can show its updates one at a time, they take a press each.
func (s *Session) Step() {
	s.presses++
	updates, _ := s.instance.Picture(s.frame.Snapshot, scenarios.Assessment{}).(picture.Updates)
	if s.update > 0 && s.update+1 < len(updates) {
		s.ShowUpdate(s.update + 1)
		return
	}
	s.playing, s.iteration = false, s.iteration+1
	s.ShowUpdate(min(len(updates), 1))
	s.live.Step()
}

// Presses returns how often Step has been called.
func (s *Session) Presses() int { return s.presses }

// Update returns the update of the latest iteration that is on show, from 1, or 0 for the whole iteration.
func (s *Session) Update() int { return s.update }

// ShowUpdate sets that.
func (s *Session) ShowUpdate(update int) {
	if update != s.update {
		s.update = update
		s.Redraw()
	}
}

// Seek pauses the run at an iteration that it has passed.
func (s *Session) Seek(iteration int) {
	s.playing, s.iteration = false, max(iteration, 0)
	s.ShowUpdate(0)
	s.live.Seek(iteration)
}

// StepBack seeks the iteration before.
func (s *Session) StepBack() { s.Seek(s.iteration - 1) }

// Reset returns to iteration 0, keeping the settings.
func (s *Session) Reset() {
	s.iteration = 0
	s.ShowUpdate(0)
	s.live.Reset()
}

// Speed returns the iterations a second, or [engine.Unlimited].
func (s *Session) Speed() float64 { return s.speed }

// SetSpeed sets that.
func (s *Session) SetSpeed(perSecond float64) {
	s.speed = perSecond
	s.live.SetSpeed(perSecond)
}
