//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasBMI2

// wide makes the busiest kernels use AVX-512. They do the same sums in the same order, so no result changes.
var wide = cpu.X86.HasAVX512F

//go:noescape
func dotAVX(x, y []float64) float64

//go:noescape
func addScaledAVX(dst []float64, scale float64, x []float64)

//go:noescape
func addTileAVX(c []float64, stride int, a, b []float64)

//go:noescape
func addTwoTilesAVX(c []float64, stride int, a, left, right []float64)

//go:noescape
func squaredDistanceAVX(x, y []float64) float64

//go:noescape
func sweepForwardAVX(rows *Four, inversePivots []float64, s float64)

//go:noescape
func sweepBackAVX(rows *Four, inversePivots []float64, s float64)

// These take only lengths that are multiples of 8.

//go:noescape
func dotFourAVX(sums *[4]float64, x []float64, rows *Four)

//go:noescape
func addFourAVX(dst []float64, weights *[4]float64, rows *Four)

//go:noescape
func dotSixteenAVX(sums *Sixteen, vectors, rows *Four, n int)

//go:noescape
func addSixteenAVX(weights *Sixteen, vectors, rows *Four, n int)

//go:noescape
func reflectRowAVX(row, u, w, next, image []float64, scales *[3]float64, ahead int) float64

//go:noescape
func combineAVX(dst *float64, a float64, x *float64, b float64, y *float64, n int)

//go:noescape
func mixPairsAVX(values *float64, stride, cols int, pairs []Pair)

//go:noescape
func addPairsAVX(values *float64, stride, cols int, pairs []Pair)

//go:noescape
func clampAVX(v *Vectors, n int)

//go:noescape
func clipAVX(v *Vectors, n int)

//go:noescape
func hardAVX(v *Vectors, n int)

//go:noescape
func shrinkAVX(v *Vectors, n int)

//go:noescape
func shrinkPairsAVX(v *Vectors, n int)

//go:noescape
func markAVX(marks *byte, x []float64) int
