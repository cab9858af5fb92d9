package engine

import (
	"runtime"
	"time"
)

// timeSlice is how long a run keeps its core before it lets other goroutines go first. Go would let it keep the core
// for 10 ms, which is most of a window's frame.
const timeSlice = time.Millisecond

// A yielder gives up the core once in each time slice. It plans how many pieces of work fit in one, and counts those,
// because the quickest take less time than reading the clock does.
type yielder struct {
	done, planned int
	began         time.Time
}

// yieldIfDue is called before each piece.
func (t *yielder) yieldIfDue() {
	t.done++
	if t.done <= t.planned {
		return
	}
	fitting := int(time.Duration(t.done) * timeSlice / max(time.Since(t.began), 1))
	if !t.began.IsZero() {
		runtime.Gosched()
	}
	t.done, t.planned, t.began = 1, min(fitting, 2*t.done), time.Now()
}
