// Package kernel holds the innermost loops. They use AVX2 and FMA where the
// processor has both, and portable Go elsewhere. The two round differently, but
// neither depends on the number of cores.
package kernel

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// short is the length below which a plain loop beats the call to a vector kernel.
const short = 8

// Dot returns xᵀy. y may be longer than x.
func Dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	switch {
	case len(x) < short:
		for i := range x {
			sum += x[i] * y[i]
		}
		return sum
	case vectorised:
		return dotAVX(x, y)
	}
	return floats.Dot(x, y)
}

// SquaredDistance returns ‖x − y‖². y may be longer than x.
func SquaredDistance(x, y []float64) (sum float64) {
	y = y[:len(x)]
	if whole := len(x) &^ 7; vectorised && whole > 0 {
		sum, x, y = squaredDistanceAVX(x[:whole], y), x[whole:], y[whole:]
	}
	for i := range x {
		sum += (x[i] - y[i]) * (x[i] - y[i])
	}
	return sum
}

// MaxNorm returns ‖x‖∞. Without their signs, numbers are in the order of their bits, which are quicker to compare.
func MaxNorm(x []float64) float64 {
	var largest uint64
	for _, value := range x {
		largest = max(largest, math.Float64bits(value)&^(1<<63))
	}
	return math.Float64frombits(largest)
}

// AddScaled adds scale·x to dst, which may be longer than x.
func AddScaled(dst []float64, scale float64, x []float64) {
	dst = dst[:len(x)]
	switch {
	case len(x) < short:
		for i := range x {
			dst[i] += scale * x[i]
		}
	case vectorised:
		addScaledAVX(dst, scale, x)
	default:
		floats.AddScaled(dst, scale, x)
	}
}

// A matrix product is worked out in tiles of this shape, which fit in registers.
const tileRows, tileCols = 6, 8

// addTile adds AB to a tile of c. a holds A column by column, and b holds B row by row.
func addTile(c []float64, stride int, a, b []float64) {
	depth := len(a) / tileRows
	c, b = c[:(tileRows-1)*stride+tileCols], b[:depth*tileCols]
	if vectorised {
		addTileAVX(c, stride, a, b)
		return
	}
	for i := range tileRows {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for k := range depth {
			x, r := a[k*tileRows+i], (*[tileCols]float64)(b[k*tileCols:])
			s0, s1, s2, s3 = s0+x*r[0], s1+x*r[1], s2+x*r[2], s3+x*r[3]
			s4, s5, s6, s7 = s4+x*r[4], s5+x*r[5], s6+x*r[6], s7+x*r[7]
		}
		for j, sum := range [tileCols]float64{s0, s1, s2, s3, s4, s5, s6, s7} {
			c[i*stride+j] += sum
		}
	}
}

// addTwoTiles is addTile on two tiles side by side, whose parts of B follow each other in b. AVX-512 has the
// registers for both, and so reads A half as often.
func addTwoTiles(c []float64, stride int, a, b []float64) {
	size := len(a) / tileRows * tileCols
	if vectorised && wide && size > 0 {
		addTwoTilesAVX(c[:(tileRows-1)*stride+2*tileCols], stride, a, b[:size], b[size:2*size])
		return
	}
	addTile(c, stride, a, b)
	addTile(c[tileCols:], stride, a, b[size:])
}
