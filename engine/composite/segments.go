// The exact optimum of the piecewise-constant problem, by dynamic programming over the number of pieces:
//
//	Cₚ(t) = min over s < t and the level μ of  Cₚ₋₁(s) + Σ (yᵢ − μ)² over s ≤ i < t
//
// A start s is dropped once it is the best for no μ (Rigaill's functional pruning). A noisy series keeps about
// log n starts, and a smooth one a share of all of them.

package composite

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// BestSegments returns the x nearest to y among those with at most k jumps: the exact optimum of the
// piecewise-constant problem. It takes about kn·log n steps on a noisy series, and at most kn².
func BestSegments(ctx context.Context, y []float64, k int) ([]float64, error) {
	return BestSegmentsWithin(ctx, y, k, math.MaxInt)
}

// BestSegmentsWithin is [BestSegments], but returns nil if that would take more than so many steps.
func BestSegmentsWithin(ctx context.Context, y []float64, k, steps int) ([]float64, error) {
	s := newSegmenter(y, k)
	for !s.advance() {
		if err := ctx.Err(); err != nil || s.steps > steps {
			return nil, err
		}
	}
	x := make([]float64, len(y))
	s.fit(x)
	return x, ctx.Err()
}

// A lastPiece is one choice of s. Its cost at the level μ is cost + length·(μ − mean)².
type lastPiece struct {
	start      int
	mean, cost float64
	upTo       float64 // it is the best for the levels from its predecessor's upTo to this
}

// add takes in the point yₜ, by Welford's update, which loses nothing to a large mean.
func (p *lastPiece) add(value float64, t int) (perPoint float64) {
	perPoint = 1 / float64(t+1-p.start)
	miss := value - p.mean
	p.mean += miss * perPoint
	p.cost += miss * (value - p.mean)
	return perPoint
}

type segmenter struct {
	y            []float64 // less its first point
	first        float64
	least, most  float64   // of y, between which every level lies
	before, cost []float64 // Cₚ₋₁ and Cₚ
	starts       [][]int32 // the best s, for each t and each p from 2 to k

	k, jumps, t int // the table is being filled in at p = jumps + 1
	live, spare []lastPiece
	steps       int
}

func newSegmenter(y []float64, k int) *segmenter {
	n := len(y)
	s := &segmenter{
		y: slices.Clone(y), first: y[0], k: min(max(k, 0), n-1), jumps: 1, t: 1,
		before: make([]float64, n+1), cost: make([]float64, n+1),
	}
	floats.AddConst(-s.first, s.y)
	s.least, s.most = floats.Min(s.y), floats.Max(s.y)
	var whole lastPiece
	for t, value := range s.y {
		whole.add(value, t)
		s.before[t+1] = whole.cost
	}
	return s
}

// advance fills in a little of the table, and reports whether it is complete. The last piece needs no row.
func (s *segmenter) advance() bool {
	for pause := s.steps + 100_000; s.jumps < s.k && s.steps < pause; {
		if s.t == s.jumps {
			s.starts = append(s.starts, make([]int32, len(s.y)+1))
			s.live = append(s.live[:0], lastPiece{start: s.t, cost: s.before[s.t], upTo: s.most})
		}
		s.takePoint()
		if s.t == len(s.y) {
			s.before, s.cost = s.cost, s.before
			s.jumps++
			s.t = s.jumps
		}
	}
	return s.jumps >= s.k
}

// takePoint finds Cₚ(t + 1), and gives the start t + 1 the levels at which it beats every earlier one.
func (s *segmenter) takePoint() {
	fresh := lastPiece{start: s.t + 1, cost: s.before[s.t+1]}
	best, from, next := lastPiece{cost: math.Inf(1)}, s.least, s.spare[:0]
	cede := func(upTo float64) {
		if len(next) == 0 || next[len(next)-1].start != fresh.start {
			next = append(next, fresh)
		}
		next[len(next)-1].upTo = upTo
	}
	for _, piece := range s.live {
		perPoint, to := piece.add(s.y[s.t], s.t), piece.upTo
		if piece.cost < best.cost {
			best = piece
		}
		reach := math.Sqrt((fresh.cost - piece.cost) * perPoint) // NaN if it is never the better
		low, high := piece.mean-reach, piece.mean+reach
		if reach > 0 && low <= to && high >= from {
			if low > from {
				cede(low)
			}
			piece.upTo = min(high, to)
			next = append(next, piece)
		}
		if len(next) == 0 || next[len(next)-1].upTo < to {
			cede(to)
		}
		from = to
	}
	s.steps += len(s.live)
	s.live, s.spare = next, s.live
	s.t++
	s.cost[s.t], s.starts[s.jumps-1][s.t] = best.cost, int32(best.start)
}

// fit sets x to the optimum, once the table is complete.
func (s *segmenter) fit(x []float64) {
	end := len(x)
	for jumps := s.k; jumps >= 0; jumps-- {
		start := 0
		if jumps > 0 && jumps == s.k {
			start = s.lastStart()
		} else if jumps > 0 {
			start = int(s.starts[jumps-1][end])
		}
		var piece lastPiece
		for t, value := range s.y[start:end] {
			piece.add(value, t)
		}
		for ; end > start; end-- {
			x[end-1] = s.first + piece.mean
		}
	}
}

func (s *segmenter) lastStart() (best int) {
	n, least := len(s.y), math.Inf(1)
	var tail lastPiece
	for start := n - 1; start >= s.k; start-- {
		tail.add(s.y[start], n-1-start)
		if total := s.before[start] + tail.cost; !(total > least) {
			least, best = total, start
		}
	}
	return best
}
