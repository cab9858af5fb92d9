package cardinality

import (
	"iter"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/suggest"
)

// The pixels that may change.
const (
	anyPixel      = "any"
	blackAndWhite = "black-and-white"
	outliers      = "outliers"
)

var suspectsParam = engine.Param{
	Key: "suspects", Name: "pixels that may change", Choices: []string{anyPixel, blackAndWhite, outliers},
	Defines: true, Added: true,
	Hint: "Our extension: the k pixels are chosen among these. black-and-white is for salt-and-pepper noise. " +
		"outliers are the pixels that differ from their neighbours by more than the texture around them explains.",
}

// shades are an image's pixels, row by row.
type shades struct {
	linalg.Gradient
	values []float64
}

// extremes returns the shades that count as black and white.
func (s shades) extremes() (low, high float64) { return floats.Min(s.values), floats.Max(s.values) }

// around yields the other pixels of the square that reaches so far from pixel i, as far as the image goes.
func (s shades) around(i, reach int) iter.Seq[int] {
	return func(yield func(int) bool) {
		row, col := i/s.Cols, i%s.Cols
		for r := max(row-reach, 0); r <= min(row+reach, s.Rows-1); r++ {
			for c := max(col-reach, 0); c <= min(col+reach, s.Cols-1); c++ {
				if j := r*s.Cols + c; j != i && !yield(j) {
					return
				}
			}
		}
	}
}

// beside returns the four neighbours of a pixel. At the border, the opposite one stands in.
func (s shades) beside(i int) [4]int {
	mirrored := func(at, length int) int {
		if at < 0 {
			return min(1, length-1)
		}
		if at >= length {
			return max(length-2, 0)
		}
		return at
	}
	row, col := i/s.Cols, i%s.Cols
	return [4]int{
		mirrored(row-1, s.Rows)*s.Cols + col, mirrored(row+1, s.Rows)*s.Cols + col,
		row*s.Cols + mirrored(col-1, s.Cols), row*s.Cols + mirrored(col+1, s.Cols),
	}
}

// medians returns the median of the values in the square about each pixel.
func (s shades) medians(values []float64, reach int) []float64 {
	medians := make([]float64, len(values))
	var square []float64
	for i, value := range values {
		square = append(square[:0], value)
		for j := range s.around(i, reach) {
			square = append(square, values[j])
		}
		medians[i] = suggest.Median(square)
	}
	return medians
}

// sumsAround sums the values around each pixel, with weights that fall linearly along rows and along columns.
func (s shades) sumsAround(values []float64, reach int) []float64 {
	alongRows, sums := make([]float64, len(values)), make([]float64, len(values))
	for row := range s.Rows {
		addTent(alongRows[row*s.Cols:][:s.Cols], values[row*s.Cols:][:s.Cols], 1, reach)
	}
	addTent(sums, alongRows, s.Cols, reach)
	peak := float64(reach + 1)
	floats.AddScaled(sums, -peak*peak, values) // a pixel is not around itself
	return sums
}

// addTent adds to each sum the values up to so many strides away.
func addTent(sums, values []float64, stride, reach int) {
	floats.AddScaled(sums, float64(reach+1), values)
	for step := 1; step <= reach && step*stride < len(values); step++ {
		weight, shift := float64(reach+1-step), step*stride
		floats.AddScaled(sums[shift:], weight, values[:len(values)-shift])
		floats.AddScaled(sums[:len(sums)-shift], weight, values[shift:])
	}
}

// paintedOver returns the shades with each hole filled by the mean of those around it, from its edge inwards.
func (s shades) paintedOver(isHole func(i int) bool) []float64 {
	const reach, coats = 2, 6
	painted, known := slices.Clone(s.values), onesWhere(len(s.values), func(i int) bool { return !isHole(i) })
	for range coats {
		sums := s.sumsAround(floats.MulTo(make([]float64, len(known)), known, painted), reach)
		for i, count := range s.sumsAround(known, reach) {
			if known[i] == 0 && count > 0 {
				painted[i], known[i] = sums[i]/count, 1
			}
		}
	}
	return painted
}

// placesWhere returns those, from 0 to n − 1, at which a test holds.
func placesWhere(n int, holds func(i int) bool) (places []int) {
	for i := range n {
		if holds(i) {
			places = append(places, i)
		}
	}
	return places
}

// onesWhere returns n entries: 1 where a test holds, and 0 elsewhere.
func onesWhere(n int, holds func(i int) bool) []float64 {
	ones := make([]float64, n)
	for i := range ones {
		if holds(i) {
			ones[i] = 1
		}
	}
	return ones
}

// atMost returns the pixels whose chance is not above a threshold.
func atMost(chances []float64, threshold float64) []int {
	return placesWhere(len(chances), func(i int) bool { return !(chances[i] > threshold) })
}
