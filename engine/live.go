package engine

import (
	"context"
	"sync"
	"sync/atomic"
)

// Unlimited is the speed at which a live run steps as fast as it can.
const Unlimited = 0

// A Frame is what a live run publishes. It must not be modified.
type Frame struct {
	*Snapshot
	// Ghost is the run that a restart or a branch replaced, or nil.
	Ghost *Snapshot
	// Later is the furthest that the run has been, while it is rewound; otherwise nil.
	Later *Snapshot
	// Pending are the changes still to come.
	Pending []Change
	// Course changes whenever the run is restarted, or its settings change, in whatever way.
	Course int
	// Playing says whether the run goes on by itself when it is not finished.
	Playing  bool
	Finished bool
	// Redrawing says that a restarted run is still racing to where the last
	// one was, or that a rewind or a long single step is not yet over.
	Redrawing bool

	commands int64 // how many had been carried out
	task     Task
	timeline timeline
}

// Live runs a Run on a goroutine of its own. Its methods are safe for concurrent
// use; all but Close queue a command and return at once. Commands take effect in
// order, between iterations or the pieces of one.
type Live struct {
	frame atomic.Pointer[Frame]
	sent  atomic.Int64

	mu        sync.Mutex
	queue     []func(*player)
	supersede context.CancelFunc // abandons the start of a run that a newer one replaces

	wake chan struct{}
	ctx  context.Context
	stop context.CancelFunc
	done sync.WaitGroup
}

// NewLive takes over a run, paused and at unlimited speed, and watches it
// from there. The caller must not use the run again, and must call Close.
func NewLive(run *Run) *Live {
	l := &Live{wake: make(chan struct{}, 1), supersede: func() {}}
	l.ctx, l.stop = context.WithCancel(context.Background())
	run.Watch()
	p := &player{live: l, run: run, timeline: newTimeline(run)}
	p.publish()
	l.done.Go(p.loop)
	return l
}

// Frame returns the newest frame, and whether it reflects every command sent so far.
func (l *Live) Frame() (frame *Frame, current bool) {
	frame = l.frame.Load()
	return frame, frame.commands == l.sent.Load()
}

// Play lets the run go on by itself.
func (l *Live) Play() { l.send(func(p *player) { p.playing = true }) }

// Pause holds the run where it is.
func (l *Live) Pause() { l.send((*player).pause) }

// PauseAt makes a playing run pause, once, when it reaches the given iteration.
func (l *Live) PauseAt(iteration int) { l.send(func(p *player) { p.pauseAt = iteration }) }

// Step pauses the run and takes one iteration.
func (l *Live) Step() { l.send((*player).step) }

// SetSpeed sets the iterations a second, or [Unlimited].
func (l *Live) SetSpeed(perSecond float64) { l.send(func(p *player) { p.setSpeed(perSecond) }) }

// Change is [Run.Change], except that a diverged run, which has no iterate to
// continue from, starts again. A change that the task refuses is ignored: ask
// [Task.Check] first for the reason.
func (l *Live) Change(key string, value float64, joined bool) {
	l.send(func(p *player) { p.change(key, value, joined) })
}

// Retune is Change for several settings at once.
func (l *Live) Retune(s Settings) { l.send(func(p *player) { p.retune(s) }) }

// Seek pauses the run, and shows it exactly as it was at an iteration that it has
// passed. Playing on from there repeats what happened. A change branches off instead.
func (l *Live) Seek(iteration int) { l.send(func(p *player) { p.seek(max(iteration, 0)) }) }

// Replay races a paused run to an iteration, as [Run.Replay] does. A pause cuts it short.
func (l *Live) Replay(iteration int) {
	l.send(func(p *player) { p.seekTo, p.replaying = iteration, true })
}

// Show begins again with other settings, races to an iteration, and pauses there.
func (l *Live) Show(s Settings, iteration int) {
	l.send(func(p *player) {
		if p.restart(l.ctx, s, false) {
			p.playing, p.hurryTo = false, iteration
		}
	})
}

// Reset returns to iteration 0, keeping the settings now in force.
func (l *Live) Reset() {
	l.send(func(p *player) {
		p.arrive()
		if p.replace(l.ctx, p.run.latest()) {
			p.ghost = nil
		}
	})
}

// Restart begins again with other settings, and runs at full speed to where the
// last run was, which becomes the ghost. A restart that is joined to the one
// before, as the moves of one drag are, keeps that one's ghost. Settings that
// the task refuses are ignored.
func (l *Live) Restart(s Settings, joined bool) {
	ctx, cancel := context.WithCancel(l.ctx)
	l.mu.Lock()
	l.supersede()
	l.supersede = cancel
	l.mu.Unlock()
	l.send(func(p *player) { p.restart(ctx, s, joined) })
}

// Close ends the goroutine and waits for it. The last frame stays available.
func (l *Live) Close() {
	l.stop()
	l.done.Wait()
}

func (l *Live) send(command func(*player)) {
	l.mu.Lock()
	l.queue = append(l.queue, command)
	l.sent.Add(1)
	l.mu.Unlock()
	select {
	case l.wake <- struct{}{}:
	default:
	}
}

func (l *Live) takeCommands() []func(*player) {
	l.mu.Lock()
	defer l.mu.Unlock()
	commands := l.queue
	l.queue = nil
	return commands
}
