// Anderson's acceleration, of type II: Fu, Zhang and Boyd, "Anderson Accelerated Douglas–Rachford Splitting". With the
// residual g = T(s) − s, and the last ten changes of g and of T(s) as the columns of ΔG and ΔT,
//
//	c = argmin ‖g − ΔG·c‖² + ε‖c‖²
//	s ← T(s) − ΔT·c
//
// If the residual there turns out larger, that s is rejected, and the iteration goes on from the T(s) before it.

package speedup

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

const (
	memory = 10
	// ridge is ε, as a share of each column's square.
	ridge = 1e-10
)

type anderson struct {
	fit
	point, image, residual []float64 // the latest s, and T(s) and g of the last that was accepted
	ofResidual, ofImage    []float64 // ΔG and ΔT, a column after another

	factor  [memory * memory]float64
	weights [memory]float64
}

// A fit is the small part of the memory.
type fit struct {
	seen     int // points since the memory was cleared
	hasLeapt bool
	gram     [memory * memory]float64 // ΔGᵀΔG
}

func (a *anderson) forget() { a.seen, a.hasLeapt = 0, false }

func (a *anderson) extrapolate(move, image []float64) (events engine.Events) {
	clear(move)
	if a.seen > 0 {
		residual := linalg.SubTo(a.point, image, a.point)
		if a.hasLeapt && !(linalg.Norm(residual) <= linalg.Norm(a.residual)) {
			linalg.SubTo(move, a.image, image)
			a.seen, a.hasLeapt, events = 1, false, engine.Rejected
		} else {
			a.hasLeapt = a.remember(residual, image) && a.leap(move)
		}
	}
	a.seen = max(a.seen, 1)
	a.point = linalg.AddScaledTo(resized(a.point, len(image)), image, 1, move)
	return events
}

func (a *anderson) columns() int { return min(a.seen-2, memory) }

func (a *anderson) column(of []float64, j int) []float64 { return of[j*len(a.image):][:len(a.image)] }

// remember reports whether there is now a column to fit with.
func (a *anderson) remember(residual, image []float64) bool {
	if a.seen++; a.seen > 2 {
		a.ofResidual, a.ofImage = resized(a.ofResidual, memory*len(image)), resized(a.ofImage, memory*len(image))
		newest := (a.seen - 3) % memory
		change := linalg.SubTo(a.column(a.ofResidual, newest), residual, a.residual)
		linalg.SubTo(a.column(a.ofImage, newest), image, a.image)
		for j := range a.columns() {
			product := linalg.Dot(change, a.column(a.ofResidual, j))
			a.gram[newest*memory+j], a.gram[j*memory+newest] = product, product
		}
	}
	a.residual, a.image = copied(a.residual, residual), copied(a.image, image)
	return a.seen > 2
}

// leap sets move to −ΔT·c, and reports whether c could be found.
func (a *anderson) leap(move []float64) bool {
	n := a.columns()
	a.factor = a.gram
	for j := range n {
		a.factor[j*memory+j] += ridge * (a.gram[j*memory+j] + linalg.Dot(a.residual, a.residual))
		a.weights[j] = linalg.Dot(a.column(a.ofResidual, j), a.residual)
	}
	root, ok := lapack64.Potrf(blas64.Symmetric{N: n, Stride: memory, Uplo: blas.Upper, Data: a.factor[:]})
	if !ok {
		return false
	}
	lapack64.Potrs(root, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: a.weights[:]})
	for j, weight := range a.weights[:n] {
		linalg.AddScaled(move, -weight, a.column(a.ofImage, j))
	}
	return true
}

func (a *anderson) keep(m *engine.Memory) {
	engine.Keep(m, &a.fit)
	engine.KeepGrowing(m, &a.point, &a.image, &a.residual, &a.ofResidual, &a.ofImage)
}
