package kernel

// BlockLength is the most entries in a block. Several such blocks stay in the first cache together.
const BlockLength = 1024

// A Block is a stretch of some vectors of one length.
type Block struct {
	from, to int
	whole    int // the length of those vectors
}

// BlockIn returns the block between two places of vectors that are as long as v.
func BlockIn(v []float64, from, to int) Block { return Block{from, to, len(v)} }

// Of returns a vector's part in the block.
func (b Block) Of(v []float64) []float64 { return v[b.from:b.to] }

// Blocks takes several entrywise operations through long vectors a block at a time, so that each vector comes from
// memory once, and not once for each operation.
type Blocks[Owner any] struct {
	owner          Owner
	work           func(Owner, Block)
	length, period int
}

// Run does the work on every block. If the length is a multiple of a period, as that of an image's gradient is of
// its pixels, each core takes the same half of every period.
func (b *Blocks[Owner]) Run(owner Owner, work func(Owner, Block), length, period int) {
	if length <= BlockLength {
		work(owner, Block{to: length, whole: length})
		return
	}
	if length%period != 0 {
		period = length
	}
	b.owner, b.work, b.length, b.period = owner, work, length, period
	Share(b, 2, CostOfPass(period))
}

// Do implements Job.
func (b *Blocks[Owner]) Do(half int) {
	ends := [...]int{0, b.period / 16 * 8, b.period}
	for start := 0; start < b.length; start += b.period {
		for from, end := start+ends[half], start+ends[half+1]; from < end; from += BlockLength {
			b.work(b.owner, Block{from, min(from+BlockLength, end), b.length})
		}
	}
}

// AddScaled adds scale·x to dst, and rounds as it would on the whole vectors.
func (b Block) AddScaled(dst []float64, scale float64, x []float64) {
	switch {
	case b.whole >= Long:
		combine(dst, 1, dst, scale, x)
	case b.whole >= short && vectorised: // even if the block is short, since the plain loop rounds differently
		addScaledAVX(dst[:len(x)], scale, x)
	default:
		AddScaled(dst, scale, x)
	}
}
