// Package heap paces the garbage collector. By default it lets the garbage grow as
// large as the live data, which is too much for a large problem, and too little
// for a small one that is run thousands of times.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

const allowance = 24 << 20 // bytes of garbage between collections

// Pace takes over, unless the user has set GOGC.
var Pace = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		adjust(struct{}{})
	}
})

// adjust runs again after every collection.
func adjust(struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(max(100*allowance/max(live[0].Value.Uint64(), 4<<20), 10)))
	runtime.AddCleanup(new([32]byte), adjust, struct{}{})
}
