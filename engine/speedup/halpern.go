// Halpern's iteration with restarts: Chen, Sun, Yuan, Zhang and Zhao, "HPR-QP: A Dual Halpern Peaceman–Rachford Method
// for Solving Large-Scale Convex Composite Quadratic Programming". From an anchor s₀,
//
//	s ← (s₀ + (k + 1)(2T(s) − s))/(k + 2)
//
// Only ADMM's step is known to bear the reflection 2T(s) − s. For any other, T(s) stands in its place.

package speedup

import (
	"admmlab/engine"
	"admmlab/engine/linalg"
)

type halpern struct {
	reflects bool
	epoch
	total         int // iterations, over all anchors
	anchor, point []float64
}

// An epoch is the iterations from one anchor.
type epoch struct {
	isAnchored  bool
	k           int
	first, last float64 // ‖T(s) − s‖ at the anchor, and at the last look
}

func (h *halpern) forget() { h.epoch = epoch{} }

// needsAnchor reports whether the last extrapolation began an epoch.
func (h *halpern) needsAnchor() bool { return h.k == 0 }

func (h *halpern) anchorAt(point []float64) {
	h.epoch, h.anchor, h.point = epoch{isAnchored: true}, copied(h.anchor, point), copied(h.point, point)
}

func (h *halpern) extrapolate(move, image []float64) (events engine.Events) {
	h.total++
	if h.isAnchored && h.isDue(image) {
		events = engine.Restarted
	}
	if !h.isAnchored || events != 0 {
		h.anchorAt(image)
		clear(move)
		return events
	}
	if h.reflects {
		linalg.Combine(h.point, 2, image, -1, h.point)
	} else {
		copy(h.point, image)
	}
	linalg.Smooth(h.point, h.anchor, 1/float64(h.k+2))
	linalg.SubTo(move, h.point, image)
	h.k++
	return 0
}

// isDue reports whether to restart: the residual has fallen far, or somewhat and is now rising, or the epoch is long.
func (h *halpern) isDue(image []float64) bool {
	const lookEvery, far, somewhat, long = 10, 0.2, 0.6, 0.2
	if h.k%lookEvery != 0 {
		return false
	}
	residual, last := linalg.Distance(image, h.point), h.last
	if h.last = residual; h.k == 0 {
		h.first = residual
		return false
	}
	return residual <= far*h.first || residual <= somewhat*h.first && residual > last ||
		float64(h.k) >= long*float64(h.total)
}

func (h *halpern) keep(m *engine.Memory) {
	engine.Keep(m, &h.epoch)
	engine.Keep(m, &h.total)
	engine.KeepGrowing(m, &h.anchor, &h.point)
}
