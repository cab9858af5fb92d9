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

// SquareScratch is how many columns of scratch [Panel.Multiply] needs.
const SquareScratch = 8 * tileCols

// Multiply replaces some rows by a square's product with them.
func (p *Panel) Multiply(s Square, rows []int) {
	n := s.size
	if p.Cols < short || n < tileRows && p.Cols <= SquareScratch {
		p.multiplyByRows(s, rows)
		return
	}
	for first := 0; first < p.Cols; first += SquareScratch {
		width := min(SquareScratch, p.Cols-first)
		for k, row := range rows {
			from := p.Row(row)[first:][:width]
			for j := 0; j < width; j += tileCols {
				copy(p.Scratch[j*n+k*tileCols:][:tileCols], from[j:])
			}
		}
		for top := 0; top < n; top += tileRows {
			var tiles [tileRows * SquareScratch]float64
			for j := 0; j < width; j += 2 * tileCols {
				addTwoTiles(tiles[j:], SquareScratch, s.strips[top*n:(top+tileRows)*n], p.Scratch[j*n:])
			}
			for i, row := range rows[top:min(top+tileRows, n)] {
				copy(p.Row(row)[first:][:width], tiles[i*SquareScratch:])
			}
		}
	}
}

// multiplyByRows is for rows so short that AddScaled rounds them in another way, or so few that they fill no tile.
func (p *Panel) multiplyByRows(s Square, rows []int) {
	for k, row := range rows {
		copy(p.Scratch[k*p.Cols:], p.Row(row))
	}
	for i, row := range rows {
		sums, within := p.Row(row), i%tileRows
		clear(sums)
		for k := range rows {
			AddScaled(sums, s.strips[(i-within)*s.size+k*tileRows+within], p.Scratch[k*p.Cols:][:p.Cols])
		}
	}
}
