package engine

import (
	"runtime"
	"time"
)

// turn is how long a run keeps its core before it lets others go first. Go would let it keep the core for 10 ms,
// which is most of a window's frame.
const turn = time.Millisecond

// turns paces that by counting pieces of work, since the quickest take less time than reading the clock does.
type turns struct {
	done, planned int
	began         time.Time
}

// take is called before each piece.
func (t *turns) take() {
	t.done++
	if t.done <= t.planned {
		return
	}
	fitting := int(time.Duration(t.done) * turn / max(time.Since(t.began), 1))
	if !t.began.IsZero() {
		runtime.Gosched()
	}
	t.done, t.planned, t.began = 1, min(fitting, 2*t.done), time.Now()
}
