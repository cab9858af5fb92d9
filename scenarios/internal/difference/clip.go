package difference

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios/internal/generate"
)

const clipRows, clipCols, clipFrames = 24, 32, 40

// surveillanceClip has a textured wall under a slowly changing light, and a white
// and a black square that cross it in opposite directions.
func surveillanceClip(r generate.Random) (background, foreground *mat.Dense) {
	const side = 4
	background, foreground = mat.NewDense(clipRows*clipCols, clipFrames, nil),
		mat.NewDense(clipRows*clipCols, clipFrames, nil)
	for pixel := range clipRows * clipCols {
		shade := 0.35 + 0.2*float64(pixel%clipCols)/(clipCols-1) + 0.1*r.Float64()
		for t := range clipFrames {
			background.Set(pixel, t, shade*(1+0.1*math.Sin(2*math.Pi*float64(t)/clipFrames)))
		}
	}
	square := func(t, top, left int, shade float64) {
		for i := range side * side {
			pixel := (top+i/side)*clipCols + left + i%side
			foreground.Set(pixel, t, shade-background.At(pixel, t))
		}
	}
	whiteTop, blackTop := r.IntN(9), 12+r.IntN(9)
	for t := range clipFrames {
		left := (clipCols - side) * t / (clipFrames - 1)
		square(t, whiteTop, left, 1)
		square(t, blackTop, clipCols-side-left, 0)
	}
	return background, foreground
}
