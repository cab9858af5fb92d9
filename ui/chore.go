package ui

import (
	"context"
	"time"
)

// A chore is a job that the user has asked for and is waiting on. It shows progress, and can be cancelled.
type chore struct {
	label  string
	began  time.Time
	cancel func()
	// poll reports whether the chore is over, and if so deals with its result.
	poll func() bool
}

// doChore queues work, and then passes on its result on the window's goroutine. An error is shown instead.
func doChore[T any](l *lab, label string, work func(context.Context) (T, error), then func(T)) {
	j := startJob(work)
	l.chores = append(l.chores, &chore{label, time.Now(), j.stop, func() bool {
		if !j.ready() {
			return false
		}
		if l.complain(j.err); j.err == nil {
			then(j.result)
		}
		return true
	}})
}

func (l *lab) pollChores() {
	if len(l.chores) > 0 && l.chores[0].poll() {
		l.chores = l.chores[1:]
	}
}

// cancelWork gives up whatever the progress card is showing.
func (l *lab) cancelWork() {
	if len(l.chores) > 0 {
		l.chores[0].cancel()
		l.chores = l.chores[1:]
	} else if l.session.loading != nil {
		l.cancelLoad()
	}
}
