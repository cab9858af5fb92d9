package ui

import (
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// A dozer lets a window that has nothing to do wait for input. Fyne would poll sixty times a second, which alone costs 2% of a core.
type dozer struct{ busyAt time.Time }

const (
	dozeAfter = time.Second // long enough for Fyne's own animations to end
	nap       = 60 * time.Millisecond
)

func (d *dozer) follow(busy bool) {
	if busy {
		d.busyAt = time.Now()
	}
	if time.Since(d.busyAt) < dozeAfter {
		return
	}
	began := time.Now()
	if glfw.WaitEventsTimeout(nap.Seconds()); time.Since(began) < nap { // input woke it
		d.busyAt = time.Now()
	}
}
