//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func dotAVX(x, y []float64) float64

//go:noescape
func addScaledAVX(dst []float64, scale float64, x []float64)

//go:noescape
func addTileAVX(c []float64, stride int, a, b []float64)

//go:noescape
func squaredDistanceAVX(x, y []float64) float64
