//go:build !amd64 || purego

package kernel

// With no vector kernels, nothing below is ever called.
var vectorised = false

func dotAVX(_, _ []float64) float64                    { panic("unreachable") }
func addScaledAVX(_ []float64, _ float64, _ []float64) { panic("unreachable") }
func addTileAVX(_ []float64, _ int, _, _ []float64)    { panic("unreachable") }
func squaredDistanceAVX(_, _ []float64) float64        { panic("unreachable") }
