package kernel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// A Job is work in independent parts, whose result does not depend on their order.
type Job interface{ Do(part int) }

// WorthSharing is the number of multiplications that repays bringing in another core.
const WorthSharing = 40_000

// patience is how long a helper stays awake for the next job. Waking takes
// longer than many jobs do, and a solver's come one after another.
const patience = 300 * time.Microsecond

// crew is the helpers' one job. A caller that finds them busy works alone.
var crew struct {
	busy    atomic.Bool
	job     Job
	left    atomic.Uint64 // the parts not yet begun: from the high half up to the low half
	undone  atomic.Int64
	helpers atomic.Int64
	fault   atomic.Pointer[any] // a helper's panic, which is the caller's to raise
}

// Share does every part of a job, on all cores if its cost in multiplications is worth that.
// The caller begins at the first part and the helpers at the last, so that each core tends to
// meet the data that are still in its cache.
func Share(job Job, parts, cost int) {
	if parts < 2 || cost < WorthSharing || !crew.busy.CompareAndSwap(false, true) {
		for part := range parts {
			job.Do(part)
		}
		return
	}
	crew.job = job
	crew.undone.Store(int64(parts))
	crew.left.Store(uint64(parts))
	for wanted := int64(min(runtime.GOMAXPROCS(0), parts) - 1); crew.helpers.Load() < wanted; {
		crew.helpers.Add(1)
		go help()
	}
	for doPart(true) {
	}
	for spins := 1; crew.undone.Load() > 0; spins++ {
		yieldAt(spins)
	}
	crew.job = nil
	fault := crew.fault.Swap(nil)
	crew.busy.Store(false)
	if fault != nil {
		panic(*fault)
	}
}

func yieldAt(spins int) (yielded bool) {
	if spins%4096 != 0 {
		return false
	}
	runtime.Gosched()
	return true
}

// doPart does the first or the last part that is left, and reports whether there was one.
func doPart(first bool) bool {
	left := crew.left.Load()
	from, to := left>>32, left&(1<<32-1)
	part, rest := to-1, left-1
	if first {
		part, rest = from, left+1<<32
	}
	if from < to && crew.left.CompareAndSwap(left, rest) {
		do(int(part))
	}
	return from < to
}

func do(part int) {
	defer func() {
		if fault := recover(); fault != nil {
			kept := fault
			crew.fault.Store(&kept)
		}
		crew.undone.Add(-1)
	}()
	crew.job.Do(part)
}

func help() {
	defer crew.helpers.Add(-1)
	for spins, worked, lastWork := 1, true, time.Now(); ; spins++ {
		worked = doPart(false) || worked
		if !yieldAt(spins) {
			continue
		}
		if worked {
			worked, lastWork = false, time.Now()
		} else if time.Since(lastWork) > patience {
			return
		}
	}
}
