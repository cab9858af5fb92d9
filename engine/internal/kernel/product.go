package kernel

import (
	"sync"

	"gonum.org/v1/gonum/floats"
)

// A product is taken in blocks of these sizes, so that its operands stay in the
// caches. The scheme is Goto and van de Geijn's, "Anatomy of High-Performance
// Matrix Multiplication".
const blockRows, blockDepth, blockCols = 16 * tileRows, 256, 128 * tileCols

// An operand is a matrix with entry (i, k) at data[i·across + k·along], where k
// is the index that the product sums over.
type operand struct {
	data          []float64
	across, along int
}

// pack copies rows first to first+count, and columns from to from+depth, in
// strips of the given width. The last strip is padded with zeros.
func (m operand) pack(dst []float64, scale float64, first, count, from, depth, width int) {
	for strip := 0; strip < count; strip += width {
		packed, filled := dst[strip*depth:(strip+width)*depth], min(width, count-strip)
		if filled < width {
			clear(packed)
		}
		source := m.data[(first+strip)*m.across+from*m.along:]
		for k := range depth {
			at := k * m.along
			for i, column := 0, packed[k*width:][:filled]; i < len(column); i++ {
				column[i] = scale * source[at]
				at += m.across
			}
		}
	}
}

// A product sets the rows×cols matrix C to scale·ABᵀ + keep·C.
type product struct {
	c                         []float64
	stride, rows, cols, depth int
	scale, keep               float64
	a, b                      operand
	upperOnly                 bool
}

// A pass is a product with one block of B in hand.
type pass struct {
	product
	col, width, from, deep int
	packedB                [blockDepth * blockCols]float64
}

var (
	passes  = sync.Pool{New: func() any { return new(pass) }}
	blocksA = sync.Pool{New: func() any { return new([blockRows * blockDepth]float64) }}
)

func (job product) run() {
	if job.depth == 0 {
		job.rescale(0, job.rows)
	}
	p := passes.Get().(*pass)
	p.product = job
	for p.col = 0; p.col < p.cols; p.col += blockCols {
		for p.from = 0; p.from < p.depth; p.from += blockDepth {
			p.width, p.deep = min(blockCols, p.cols-p.col), min(blockDepth, p.depth-p.from)
			Share((*packing)(p), 2, p.width*p.deep)
			Share(p, (p.rows+blockRows-1)/blockRows, p.rows*p.width*p.deep)
		}
	}
	p.product = product{} // so that the pool does not keep the matrices alive
	passes.Put(p)
}

// rescale multiplies some rows of C by keep, except that 0 also clears a NaN.
func (job *product) rescale(from, to int) {
	for i := from; i < to && job.keep != 1; i++ {
		row := job.c[i*job.stride:][:job.cols]
		if job.upperOnly {
			row = row[i:]
		}
		if job.keep == 0 {
			clear(row)
		} else {
			floats.Scale(job.keep, row)
		}
	}
}

type packing pass

// Do packs half of the block of B.
func (p *packing) Do(half int) {
	ends := [...]int{0, p.width / 2 / tileCols * tileCols, p.width}
	first, count := ends[half], ends[half+1]-ends[half]
	p.b.pack(p.packedB[first*p.deep:], 1, p.col+first, count, p.from, p.deep, tileCols)
}

// Do multiplies one block of A's rows by the block of B.
func (p *pass) Do(block int) {
	packedA := blocksA.Get().(*[blockRows * blockDepth]float64)
	defer blocksA.Put(packedA)
	top := block * blockRows
	height := min(blockRows, p.rows-top)
	if p.col == 0 && p.from == 0 {
		p.rescale(top, top+height)
	}
	p.a.pack(packedA[:], p.scale, top, height, p.from, p.deep, tileRows)
	for j := 0; j < p.width; j += 2 * tileCols {
		for i := 0; i < height; i += tileRows {
			row, col, a, b := top+i, p.col+j, packedA[i*p.deep:(i+tileRows)*p.deep], p.packedB[j*p.deep:]
			if p.isInside(row, col, 2*tileCols) {
				addTwoTiles(p.c[row*p.stride+col:], p.stride, a, b)
			} else {
				p.addTileAt(row, col, a, b)
				p.addTileAt(row, col+tileCols, a, b[tileCols*p.deep:])
			}
		}
	}
}

// isInside reports whether every entry is wanted, in some tiles side by side.
func (p *pass) isInside(row, col, width int) bool {
	return row+tileRows <= p.rows && col+width <= p.cols && (!p.upperOnly || col >= row+tileRows-1)
}

func (p *pass) addTileAt(row, col int, a, b []float64) {
	switch {
	case col >= p.cols || p.upperOnly && col+tileCols <= row:
	case p.isInside(row, col, tileCols):
		addTile(p.c[row*p.stride+col:], p.stride, a, b)
	default:
		var tile [tileRows * tileCols]float64
		addTile(tile[:], tileCols, a, b)
		for i := row; i < min(row+tileRows, p.rows); i++ {
			for j := col; j < min(col+tileCols, p.cols); j++ {
				if j >= i || !p.upperOnly {
					p.c[i*p.stride+j] += tile[(i-row)*tileCols+j-col]
				}
			}
		}
	}
}
