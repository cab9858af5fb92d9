package engine

import "slices"

// This file is the part of the player that moves along the timeline. While the
// run on show is an earlier self, the furthest one waits in head.

// seek sets out for an iteration. The loop does the replaying, between commands.
func (p *player) seek(iteration int) {
	p.pause()
	if p.head == nil {
		p.head, p.later = p.run, p.run.Snapshot()
	}
	if iteration >= p.head.iteration {
		p.rejoin()
		return
	}
	from := p.timeline.before(iteration, len(p.head.changes))
	if p.run == p.head || p.run.iteration > iteration || from != nil && from.iteration > p.run.iteration {
		run, err := p.head.task.resume(p.live.ctx, from, p.head.initial, slices.Concat(p.head.changes, p.head.pending))
		if err != nil {
			p.rejoin()
			return
		}
		p.run = run
	}
	p.seekTo = iteration
}

func (p *player) seeking() bool { return p.run.iteration < p.seekTo && !p.run.diverged }

// arrive finishes a seek, for a command that must take effect where that was going.
func (p *player) arrive() {
	for p.seeking() && p.live.ctx.Err() == nil {
		p.advanceRun()
	}
}

// rejoin returns to the furthest point.
func (p *player) rejoin() {
	p.run, p.head, p.later, p.seekTo = p.head, nil, nil, 0
}

// branch makes the run on show the real one. What had followed it becomes the ghost.
func (p *player) branch() {
	p.arrive()
	if p.head != nil {
		p.timeline.branch(p.run)
		p.ghost, p.head, p.later = p.later, nil, nil
	}
}

// advanceRun does a piece of an iteration, and reports whether that ended it.
func (p *player) advanceRun() bool {
	switch {
	case !p.run.advance():
		return false
	case p.head == nil:
		p.timeline.note(p.run)
	case p.run.iteration >= p.head.iteration:
		p.rejoin()
	}
	return true
}
