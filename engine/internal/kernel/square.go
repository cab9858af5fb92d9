package kernel

// A Square is a matrix that is packed once, for many products. Unlike a general product's, each of its sums is taken
// in order from first term to last, so it rounds as a sequence of [AddScaled] does.
type Square struct {
	size   int
	strips []float64
}

// NewSquare packs the matrix with entry (i, k) at data[i·across + k·along].
func NewSquare(data []float64, size, across, along int) Square {
	s := Square{size, make([]float64, (size+tileRows)*size)}
	operand{data, across, along}.pack(s.strips, 1, 0, size, 0, size, tileRows)
	return s
}

// SquareScratch is how many columns of scratch [Square.Multiply] needs.
const SquareScratch = 8 * tileCols

// Multiply replaces some rows of a matrix by the square's product with them. They have cols entries, and begin at
// multiples of stride in values.
func (s Square) Multiply(values []float64, rows []int, cols, stride int, scratch []float64) {
	n := s.size
	if cols < short || n < tileRows && cols <= SquareScratch {
		s.multiplyByRows(values, rows, cols, stride, scratch)
		return
	}
	for first := 0; first < cols; first += SquareScratch {
		width := min(SquareScratch, cols-first)
		for k, row := range rows {
			from := values[row*stride+first:][:width]
			for j := 0; j < width; j += tileCols {
				copy(scratch[j*n+k*tileCols:][:tileCols], from[j:])
			}
		}
		for top := 0; top < n; top += tileRows {
			var tiles [tileRows * SquareScratch]float64
			for j := 0; j < width; j += 2 * tileCols {
				addTwoTiles(tiles[j:], SquareScratch, s.strips[top*n:(top+tileRows)*n], scratch[j*n:])
			}
			for i, row := range rows[top:min(top+tileRows, n)] {
				copy(values[row*stride+first:][:width], tiles[i*SquareScratch:])
			}
		}
	}
}

// multiplyByRows is for rows so short that AddScaled rounds them in another way, or so few that they fill no tile.
func (s Square) multiplyByRows(values []float64, rows []int, cols, stride int, scratch []float64) {
	for k, row := range rows {
		copy(scratch[k*cols:][:cols], values[row*stride:])
	}
	for i, row := range rows {
		sums, within := values[row*stride:][:cols], i%tileRows
		clear(sums)
		for k := range rows {
			AddScaled(sums, s.strips[(i-within)*s.size+k*tileRows+within], scratch[k*cols:][:cols])
		}
	}
}
