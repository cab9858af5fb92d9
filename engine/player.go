package engine

import (
	"cmp"
	"context"
	"runtime"
	"time"
)

const (
	// redrawSlice is how long a redraw goes on between frames: long enough that a short trajectory appears whole.
	redrawSlice = 40 * time.Millisecond
	// minRedraw is how far a restart runs even if the last run stopped sooner.
	minRedraw = 1000
	// maxBacklog limits the burst after the solver has fallen behind its speed.
	maxBacklog = 100 * time.Millisecond
)

// pace returns how long the player steps for each frame, and the least time between frames. With only two cores that
// includes a rest, to leave the window most of the core that the solver would otherwise fill.
func pace() (slice, period time.Duration) {
	if runtime.GOMAXPROCS(0) <= 2 {
		return 6 * time.Millisecond, 18 * time.Millisecond
	}
	return 10 * time.Millisecond, 10 * time.Millisecond
}

// player is the state of a Live's goroutine. The clock decides only when steps
// are taken, never what they compute.
type player struct {
	live     *Live
	run      *Run
	ghost    *Snapshot
	commands int64
	course   int

	timeline  timeline
	head      *Run      // these two are nil unless the run is rewound
	later     *Snapshot // of head
	seekTo    int
	replaying bool // seekTo is the end of a recorded run

	playing  bool
	interval time.Duration // between steps; 0 at unlimited speed
	due      time.Time     // of the next step
	hurryTo  int           // the iteration up to which speed and pause do not apply
	stepping bool          // whether hurryTo is for single steps, and not for a redraw
	pauseAt  int           // 0 for never
}

func (p *player) loop() {
	slice, period := pace()
	timer := time.NewTimer(0)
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
			p.recoverFault(func() { command(p) })
			p.commands++
			budget = time.Millisecond // someone is waiting to see the effect
		}
		p.recoverFault(func() { p.advance(budget) })
		last := p.live.frame.Load()
		outdated := last.commands != p.commands || last.Iteration != p.run.iteration
		if outdated || p.run.Finished() || last.Redrawing {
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

// recoverFault ends the run, and not the program, if a method panics outside its step: in its Check, say, or its Keep.
func (p *player) recoverFault(work func()) {
	defer p.run.recoverFault(new(bool))
	work()
}

// advance takes the steps that are due, within a budget of time.
func (p *player) advance(budget time.Duration) {
	start := time.Now()
	for p.hurrying() && time.Since(start) < redrawSlice {
		p.advanceRun()
	}
	if p.hurrying() {
		return
	}
	if p.replaying {
		p.run.makeDueChanges()
	}
	p.hurryTo, p.seekTo, p.replaying = 0, 0, false

	if start.Sub(p.due) > maxBacklog {
		p.due = start
	}
	for now := start; p.running() && !p.due.After(now) && now.Sub(start) < budget; now = time.Now() {
		if !p.advanceRun() {
			continue
		}
		p.due = p.due.Add(p.interval)
		if p.run.iteration == p.pauseAt {
			p.playing, p.pauseAt = false, 0
		}
	}
}

func (p *player) publish() {
	if p.head == nil {
		p.timeline.refresh(p.run)
	}
	last := p.live.frame.Load()
	if last != nil && (len(last.Changes) != len(p.run.changes) || !last.Settings.Equal(p.run.latest())) {
		p.course++
	}
	p.live.frame.Store(&Frame{
		Course: p.course, Pending: p.run.pending,
		Snapshot: p.run.Snapshot(), Ghost: p.ghost, Later: p.later,
		Playing: p.playing, Finished: p.run.Finished(), Redrawing: p.hurrying(),
		commands: p.commands, task: p.run.task, timeline: p.timeline,
	})
}

func (p *player) running() bool { return p.playing && !p.run.Finished() }
func (p *player) hurrying() bool {
	return p.seeking() || p.run.iteration < p.hurryTo && !p.run.Finished()
}

func (p *player) pause() {
	p.playing, p.hurryTo = false, 0
	if p.replaying {
		p.seekTo = 0
	}
}

// step takes one more iteration. If that is long, the loop finishes it between commands.
func (p *player) step() {
	p.arrive()
	p.playing = false
	if p.stepping && p.hurrying() {
		p.hurryTo++
		return
	}
	p.hurryTo = 0
	p.stepping = !p.advanceRun()
	if p.stepping {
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
	p.arrive()
	if s, err := p.run.latest().With(key, value); err == nil && p.canContinue(s) {
		_ = p.run.Change(key, value, joined) // a refusal leaves the frame's settings as they were
	}
}

func (p *player) retune(s Settings) {
	p.arrive()
	if p.canContinue(s) {
		_ = p.run.Retune(s)
	}
}

// canContinue readies the run for a change. A diverged one has nothing to continue from, so it starts again.
func (p *player) canContinue(s Settings) bool {
	switch {
	case p.run.task.Check(s) != nil:
		return false
	case p.run.diverged:
		p.replace(p.live.ctx, s)
		return false
	}
	p.branch()
	p.course++
	return true
}

func (p *player) restart(ctx context.Context, s Settings, joined bool) bool {
	if p.run.task.Check(s) != nil {
		return false
	}
	if !joined || p.ghost == nil {
		p.ghost = cmp.Or(p.later, p.run.Snapshot())
	}
	if !p.replace(ctx, s) {
		return false
	}
	p.hurryTo = max(p.ghost.Iteration, minRedraw)
	return true
}

// replace starts the task afresh, and reports whether it could.
func (p *player) replace(ctx context.Context, s Settings) bool {
	run, err := p.run.task.Start(ctx, s)
	if err != nil {
		return false
	}
	p.run, p.hurryTo, p.stepping = run, 0, false
	p.course++
	p.timeline, p.head, p.later, p.seekTo = newTimeline(run), nil, nil, 0
	return true
}
