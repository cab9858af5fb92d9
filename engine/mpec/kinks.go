// A local search over the kinks of a broken line. This is our extension.
//
// The fit is a sum of hat functions, one for each knot, so its normal equations Gh = b are tridiagonal. A new
// kink adds one more hat φ, and takes (φᵀr)²/(φᵀφ − cᵀG⁻¹c) off the squared residual r, where c holds φ's overlaps
// with the hats at the two ends of its piece. One pass over a piece gives that gain at each of its points.

package mpec

import (
	"slices"
)

// A span is the points of one piece, without its last, by their sums against the hats at its two ends.
type span struct{ falling, rising float64 }

// A brokenLine is the least-squares fit to y with the given knots.
type brokenLine struct {
	y     []float64
	knots []int // ascending, with both ends
	spans []span
	// work counts the points and knots visited, and is shared between copies.
	work *int

	heights []float64
	// left and right are each knot's diagonal entry from that side, with the knots beyond eliminated.
	left, right []float64
}

func newBrokenLine(y []float64, kinks []int, work *int) *brokenLine {
	l := &brokenLine{y: y, knots: slices.Concat([]int{0}, kinks, []int{len(y) - 1}), work: work}
	for piece := range len(l.knots) - 1 {
		l.spans = append(l.spans, l.spanOf(piece))
	}
	l.solve()
	return l
}

func (l *brokenLine) kinks() []int { return slices.Clone(l.knots[1 : len(l.knots)-1]) }

func (l *brokenLine) count() int { return len(l.knots) - 2 }

func (l *brokenLine) length(piece int) float64 { return float64(l.knots[piece+1] - l.knots[piece]) }

func (l *brokenLine) spanOf(piece int) span {
	var sum, moment float64
	for i, value := range l.y[l.knots[piece]:l.knots[piece+1]] {
		sum += value
		moment += float64(i) * value
	}
	*l.work += l.knots[piece+1] - l.knots[piece]
	rising := moment / l.length(piece)
	return span{sum - rising, rising}
}

// overlaps returns the sums, over the inner points of a piece, of one hat squared and of the two hats' product.
func overlaps(length float64) (own, shared float64) {
	return (length - 1) * (2*length - 1) / (6 * length), (length*length - 1) / (6 * length)
}

// solve finds the heights. Each knot's own point adds 1 to its diagonal entry.
func (l *brokenLine) solve() {
	last := len(l.knots) - 1
	*l.work += 5 * last
	for _, v := range []*[]float64{&l.heights, &l.left, &l.right} {
		*v = slices.Grow((*v)[:0], last+1)[:last+1]
	}
	l.left[0], l.right[last], l.heights[0] = 0, 0, 0
	for j, s := range l.spans {
		own, shared := overlaps(l.length(j))
		factor := shared / (1 + l.left[j] + own)
		l.left[j+1] = own - factor*shared
		l.heights[j] += s.falling
		l.heights[j+1] = s.rising - factor*l.heights[j]
	}
	l.heights[last] = (l.heights[last] + l.y[len(l.y)-1]) / (1 + l.left[last])
	for j := last - 1; j >= 0; j-- {
		own, shared := overlaps(l.length(j))
		l.heights[j] = (l.heights[j] - shared*l.heights[j+1]) / (1 + l.left[j] + own)
		l.right[j] = own - shared*shared/(1+l.right[j+1]+own)
	}
}

// insert adds a kink at a point, unless that is a knot already.
func (l *brokenLine) insert(point int) {
	j, found := slices.BinarySearch(l.knots, point)
	if found {
		return
	}
	l.knots = slices.Insert(l.knots, j, point)
	l.spans = slices.Replace(l.spans, j-1, j, l.spanOf(j-1), l.spanOf(j))
	l.solve()
}

// remove takes out the jth knot, which must be a kink.
func (l *brokenLine) remove(j int) {
	before, after, first := l.spans[j-1], l.spans[j], l.length(j-1)
	sum := before.falling + before.rising + after.falling + after.rising
	moment := first*(before.rising+after.falling+after.rising) + l.length(j)*after.rising
	l.knots = slices.Delete(l.knots, j, j+1)
	rising := moment / l.length(j-1)
	l.spans = slices.Replace(l.spans, j-1, j+1, span{sum - rising, rising})
	l.solve()
}

// A place is a point for a new kink, with what that would take off the squared residual.
type place struct {
	point int
	gain  float64
}

// bestIn returns the best place in a piece, and the gain at one given point if that is in it.
func (l *brokenLine) bestIn(piece, given int) (best place, atGiven float64) {
	from, length := l.knots[piece], l.length(piece)
	y, height := l.y[from:l.knots[piece+1]], l.heights[piece]
	slope := (l.heights[piece+1] - height) / length
	*l.work += 3 * len(y)
	var whole float64 // Σ (length − i)·rᵢ
	for i := 1; i < len(y); i++ {
		whole += (length - float64(i)) * (y[i] - height - slope*float64(i))
	}
	// The block of G⁻¹ for the piece's ends, over 36 since the overlaps below are six times too large.
	own, shared := overlaps(length)
	near, far := 1+l.left[piece]+own, 1+l.right[piece+1]+own
	inverse := 1 / (36 * (near*far - shared*shared))
	var sum, ramp float64 // of rᵢ, and of (p − i)·rᵢ, over i < p
	for i := 1; i < len(y); i++ {
		p, q := float64(i), length-float64(i)
		ramp += sum
		sum += y[i] - height - slope*p
		// Here φ is the hat of height pq/length, which spares every division but one.
		pull, size := p*whole/length-ramp, p*q/length
		toNear, toFar := size*(length+q), size*(length+p)
		explained := inverse * (far*toNear*toNear - 2*shared*toNear*toFar + near*toFar*toFar)
		gain := pull * pull / (size*(2*p*q+1)/6 - explained)
		if gain > best.gain {
			best = place{from + i, gain}
		}
		if from+i == given {
			atGiven = gain
		}
	}
	return best, atGiven
}

// bestAmong is bestIn for the pieces from one up to another.
func (l *brokenLine) bestAmong(from, to, given int) (best place, atGiven float64) {
	for piece := from; piece < to; piece++ {
		here, gain := l.bestIn(piece, given)
		atGiven += gain
		if here.gain > best.gain {
			best = here
		}
	}
	return best, atGiven
}

// worth returns what removing the jth knot would add to the squared residual: the square of its kink, over the
// variance that G⁻¹ gives that.
func (l *brokenLine) worth(j int) float64 {
	share := l.length(j-1) / (l.length(j-1) + l.length(j))
	kink := l.heights[j] - (1-share)*l.heights[j-1] - share*l.heights[j+1]
	ownBefore, before := overlaps(l.length(j - 1))
	ownAfter, after := overlaps(l.length(j))
	near, far := 1+l.left[j-1]+ownBefore, 1+l.right[j+1]+ownAfter
	middle := 1 + (1-share)*before/near + share*after/far
	return kink * kink / ((1-share)*(1-share)/near + share*share/far + middle*middle/(1+l.left[j]+l.right[j]))
}

// misfit returns the squared residual.
func (l *brokenLine) misfit() float64 {
	*l.work += len(l.y)
	miss := l.y[len(l.y)-1] - l.heights[len(l.spans)]
	sum := miss * miss
	for piece := range l.spans {
		slope := (l.heights[piece+1] - l.heights[piece]) / l.length(piece)
		for i, value := range l.y[l.knots[piece]:l.knots[piece+1]] {
			miss = value - l.heights[piece] - slope*float64(i)
			sum += miss * miss
		}
	}
	return sum
}
