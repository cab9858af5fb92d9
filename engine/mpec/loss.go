// The x-step's split t = Kx, through which it meets the loss H.

package mpec

import (
	"admmlab/engine/internal/kernel"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// findTarget sets kx to t − e/σ, which is where Kx is pulled.
func (xs *xStep) findTarget(b kernel.Block) {
	linalg.AddScaledTo(b.Of(xs.kx), b.Of(xs.t), -1/xs.sigma, b.Of(xs.e))
}

// sweepT updates t and e. Within a round, it also leaves Kᵀ times the next target in part.
func (xs *xStep) sweepT() {
	if xs.K == nil {
		return
	}
	if matrix, ok := xs.K.(*linalg.Matrix); ok && matrix.IsWide() && isEntrywise(xs.H) && !xs.betweenRounds() {
		xs.sweepByRows(matrix)
		return
	}
	xs.K.Apply(xs.kx, xs.x)
	xs.inBlocks((*xStep).relax, xs.kx)
	xs.H.Prox(xs.t, xs.kx, 1/xs.sigma)
	xs.inBlocks((*xStep).updateE, xs.kx)
	if !xs.betweenRounds() {
		xs.K.ApplyTranspose(xs.part, xs.kx)
	}
}

// isEntrywise reports whether a loss's prox may be taken on any stretch of entries, by any goroutine.
func isEntrywise(h prox.Map) bool { return h == prox.Logistic{} || h == prox.Hinge{} }

// sweepByRows is sweepT a few rows at a time, so that a long row is fetched once for both K and Kᵀ.
func (xs *xStep) sweepByRows(k *linalg.Matrix) {
	if xs.sweepRows == nil { // made once, since a step may not allocate
		xs.sweepRows = func(from, to int) {
			b := kernel.BlockIn(xs.kx, from, to)
			xs.relax(b)
			xs.H.Prox(b.Of(xs.t), b.Of(xs.kx), 1/xs.sigma)
			xs.updateE(b)
		}
	}
	k.ApplyAndBack(xs.part, xs.kx, xs.x, xs.sweepRows)
}

// relax turns Kx into g.
func (xs *xStep) relax(b kernel.Block) {
	g := b.Of(xs.kx)
	linalg.Combine(g, relaxation, g, 1-relaxation, b.Of(xs.t))
	b.AddScaled(g, 1/xs.sigma, b.Of(xs.e))
}

func (xs *xStep) updateE(b kernel.Block) {
	linalg.Combine(b.Of(xs.e), xs.sigma, b.Of(xs.kx), -xs.sigma, b.Of(xs.t))
	if !xs.betweenRounds() {
		xs.findTarget(b)
	}
}
