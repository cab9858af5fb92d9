package engine

import (
	"context"
	"runtime"
	"time"
)

const (
	// slice is how long the player steps between frames.
	slice = 10 * time.Millisecond
	// redrawSlice is longer, so that a short trajectory appears whole.
	redrawSlice = 40 * time.Millisecond
	// minRedraw is how far a restart runs even if the last run stopped sooner.
	minRedraw = 1000
	// maxBacklog limits the burst after the solver has fallen behind its speed.
	maxBacklog = 100 * time.Millisecond
)

// period is the least time between frames. With only two cores it includes a
// rest, to leave the window some of the core that the solver would otherwise fill.
func period() time.Duration {
	if runtime.GOMAXPROCS(0) <= 2 {
		return 2 * slice
	}
	return slice
}

// player is the state of a Live's goroutine. The clock decides only when steps
// are taken, never what they compute.
type player struct {
	live     *Live
	run      *Run
	ghost    *Snapshot
	commands int64

	playing  bool
	interval time.Duration // between steps; 0 at unlimited speed
	due      time.Time     // of the next step
	hurryTo  int           // the iteration up to which speed and pause do not apply
	stepping bool          // whether hurryTo is for single steps, and not for a redraw
	pauseAt  int           // 0 for never
}

func (p *player) loop() {
	timer, period := time.NewTimer(0), period()
	defer timer.Stop()
	for {
		select {
		case <-p.live.ctx.Done():
			return
		case <-p.live.wake:
		case <-timer.C:
		}
		began, budget := time.Now(), slice
		for _, command := range p.live.takeCommands() {
			command(p)
			p.commands++
			budget = time.Millisecond // someone is waiting to see the effect
		}
		p.advance(budget)
		if last := p.live.frame.Load(); last.commands != p.commands || last.Iteration != p.run.iteration || p.run.Finished() {
			p.publish()
		}

		switch {
		case p.hurrying():
			timer.Reset(0)
		case p.running():
			timer.Reset(max(time.Until(p.due), period-time.Since(began)))
		default:
			timer.Stop()
		}
	}
}

// advance takes the steps that are due, within a budget of time.
func (p *player) advance(budget time.Duration) {
	start := time.Now()
	for p.hurrying() && time.Since(start) < redrawSlice {
		p.run.advance()
	}
	if p.hurrying() {
		return
	}
	p.hurryTo = 0

	if start.Sub(p.due) > maxBacklog {
		p.due = start
	}
	for now := start; p.running() && !p.due.After(now) && now.Sub(start) < budget; now = time.Now() {
		if !p.run.advance() {
			continue
		}
		p.due = p.due.Add(p.interval)
		if p.run.iteration == p.pauseAt {
			p.playing, p.pauseAt = false, 0
		}
	}
}

func (p *player) publish() {
	p.live.frame.Store(&Frame{
		Snapshot: p.run.Snapshot(), Ghost: p.ghost,
		Playing: p.playing, Finished: p.run.Finished(), Redrawing: p.hurrying(),
		commands: p.commands,
	})
}

func (p *player) running() bool  { return p.playing && !p.run.Finished() }
func (p *player) hurrying() bool { return p.run.iteration < p.hurryTo && !p.run.Finished() }

func (p *player) play()  { p.playing = true }
func (p *player) pause() { p.playing, p.hurryTo = false, 0 }

// step takes one more iteration. If that is long, the loop finishes it between commands.
func (p *player) step() {
	p.playing = false
	if p.stepping && p.hurrying() {
		p.hurryTo++
		return
	}
	p.hurryTo = 0
	if p.stepping = !p.run.advance(); p.stepping {
		p.hurryTo = p.run.iteration + 1
	}
}

func (p *player) setSpeed(perSecond float64) {
	p.interval, p.due = 0, time.Now()
	if perSecond > 0 {
		p.interval = time.Duration(float64(time.Second) / perSecond)
	}
}

func (p *player) change(key string, value float64, joined bool) {
	if !p.run.diverged {
		_ = p.run.Change(key, value, joined) // a refusal leaves the frame's settings as they were
		return
	}
	if s, err := p.run.settings.With(key, value); err == nil {
		p.replace(p.live.ctx, s)
	}
}

func (p *player) restart(ctx context.Context, s Settings, joined bool) {
	if p.run.task.Check(s) != nil {
		return
	}
	if !joined || p.ghost == nil {
		p.ghost = p.run.Snapshot()
	}
	if p.replace(ctx, s) {
		p.hurryTo = max(p.ghost.Iteration, minRedraw)
	}
}

// replace starts the task afresh, and reports whether it could.
func (p *player) replace(ctx context.Context, s Settings) bool {
	run, err := p.run.task.Start(ctx, s)
	if err != nil {
		return false
	}
	p.run, p.hurryTo, p.stepping = run, 0, false
	return true
}
