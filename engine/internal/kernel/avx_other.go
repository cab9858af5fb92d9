//go:build !amd64 || purego

package kernel

// With no vector kernels, nothing below is ever called.
var vectorised, wide = false, false

func dotAVX(_, _ []float64) float64                    { panic("unreachable") }
func addScaledAVX(_ []float64, _ float64, _ []float64) { panic("unreachable") }
func addTileAVX(_ []float64, _ int, _, _ []float64)    { panic("unreachable") }
func squaredDistanceAVX(_, _ []float64) float64        { panic("unreachable") }

func addTwoTilesAVX(_ []float64, _ int, _, _, _ []float64)                { panic("unreachable") }
func sweepForwardAVX(*Four, []float64, float64)                           { panic("unreachable") }
func sweepBackAVX(*Four, []float64, float64)                              { panic("unreachable") }
func dotFourAVX(*[4]float64, []float64, *Four)                            { panic("unreachable") }
func addFourAVX([]float64, *[4]float64, *Four)                            { panic("unreachable") }
func dotSixteenAVX(*Sixteen, *Four, *Four, int)                           { panic("unreachable") }
func addSixteenAVX(*Sixteen, *Four, *Four, int)                           { panic("unreachable") }
func reflectRowAVX(_, _, _, _, _ []float64, _ *[3]float64, _ int) float64 { panic("unreachable") }
func combineAVX(*float64, float64, *float64, float64, *float64, int)      { panic("unreachable") }
func mixPairsAVX(_ *float64, _, _ int, _ []Pair)                          { panic("unreachable") }
func addPairsAVX(_ *float64, _, _ int, _ []Pair)                          { panic("unreachable") }
func clampAVX(*Vectors, int)                                              { panic("unreachable") }
func clipAVX(*Vectors, int)                                               { panic("unreachable") }
func hardAVX(*Vectors, int)                                               { panic("unreachable") }
func shrinkAVX(*Vectors, int)                                             { panic("unreachable") }
func shrinkPairsAVX(*Vectors, int)                                        { panic("unreachable") }
func markAVX(*byte, []float64) int                                        { panic("unreachable") }
