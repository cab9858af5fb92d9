package kernel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A Job is work in independent parts, whose result does not depend on their order.
type Job interface{ Do(part int) }

// worthSharing is the number of multiplications that repays waking another core.
const worthSharing = 4 << 20

// Share does every part of a job, on all cores if its cost in multiplications is worth that.
func Share(job Job, parts, cost int) {
	workers := 1
	if cost >= worthSharing {
		workers = min(runtime.GOMAXPROCS(0), parts)
	}
	if workers <= 1 {
		for part := range parts {
			job.Do(part)
		}
		return
	}
	var taken atomic.Int64
	var group sync.WaitGroup
	work := func() {
		defer group.Done()
		for part := int(taken.Add(1)); part <= parts; part = int(taken.Add(1)) {
			job.Do(part - 1)
		}
	}
	group.Add(workers)
	for range workers - 1 {
		go work()
	}
	work()
	group.Wait()
}
