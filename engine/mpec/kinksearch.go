package mpec

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"admmlab/engine/linalg"
)

// A KinkSearch moves the kinks of a broken line while that improves its fit to a series. A kink is the index of
// a point, and lists of them ascend. A search is for one goroutine.
type KinkSearch struct {
	// Y is best standardised, since an offset costs digits.
	Y []float64
	// Work is how many visits to a point each call may make, roughly. A call that runs out, or whose context is
	// done, returns the best that it has found.
	Work int

	spent int
}

func (s *KinkSearch) begin(kinks []int) *brokenLine {
	s.spent = 0
	return newBrokenLine(s.Y, kinks, &s.spent)
}

func (s *KinkSearch) goesOn(ctx context.Context) bool { return s.spent < s.Work && ctx.Err() == nil }

// Descend adds kinks up to k, and then moves one at a time to its best place, until none moves.
func (s *KinkSearch) Descend(ctx context.Context, kinks []int, k int) []int {
	l := s.begin(kinks)
	s.fill(ctx, l, k)
	s.descend(ctx, l)
	return l.kinks()
}

// Explore descends from random kinks. Then, so many times, it throws a few kinks to random places, descends again,
// and keeps the result if it is better.
func (s *KinkSearch) Explore(ctx context.Context, random *rand.Rand, k, throws int) []int {
	kinks := random.Perm(len(s.Y) - 2)[:k]
	for i := range kinks {
		kinks[i]++
	}
	slices.Sort(kinks)
	best := s.begin(kinks)
	s.descend(ctx, best)
	for least := best.misfit(); throws > 0 && s.goesOn(ctx); throws-- {
		l := newBrokenLine(s.Y, best.kinks(), &s.spent)
		l.throw(random)
		s.fill(ctx, l, k)
		s.descend(ctx, l)
		if misfit := l.misfit(); misfit < least {
			best, least = l, misfit
		}
	}
	return best.kinks()
}

// throw puts in up to three kinks close together, as a step or a spike needs, and takes as many out.
func (l *brokenLine) throw(random *rand.Rand) {
	k, inner := l.count(), len(l.y)-2
	point, spacing := random.IntN(inner), 1+random.IntN(1+inner/(k+1)>>random.IntN(6))
	if random.IntN(2) == 0 {
		point = l.worstFitted(random)
	}
	count := 1 + random.IntN(min(3, k))
	if random.IntN(2) == 0 {
		j := 1 + random.IntN(k-count+1)
		for range count {
			l.remove(j)
		}
	}
	for i := range count {
		l.insert(min(max(point+(i-count/2)*spacing, 1), inner))
	}
	for l.count() > k {
		l.remove(l.weakest())
	}
}

// worstFitted draws a point with a chance in proportion to its squared residual.
func (l *brokenLine) worstFitted(random *rand.Rand) int {
	rest := random.Float64() * l.misfit()
	for piece := range l.spans {
		slope := (l.heights[piece+1] - l.heights[piece]) / l.length(piece)
		for i, value := range l.y[l.knots[piece]:l.knots[piece+1]] {
			miss := value - l.heights[piece] - slope*float64(i)
			rest -= miss * miss
			if rest < 0 {
				return l.knots[piece] + i
			}
		}
	}
	return len(l.y) - 1
}

func (l *brokenLine) weakest() int {
	weakest := 1
	for j := 2; j <= l.count(); j++ {
		if l.worth(j) < l.worth(weakest) {
			weakest = j
		}
	}
	return weakest
}

// fill adds the most useful kink again and again, up to k. Once the work has run out, it halves the longest
// pieces instead.
func (s *KinkSearch) fill(ctx context.Context, l *brokenLine, k int) {
	for l.count() < k && ctx.Err() == nil {
		var best place
		if s.goesOn(ctx) {
			best, _ = l.bestAmong(0, len(l.spans), 0)
		}
		if best.point == 0 {
			best.point = l.middleOfLongest()
		}
		l.insert(best.point)
	}
}

func (l *brokenLine) middleOfLongest() int {
	longest := 0
	for piece := range l.spans {
		if l.length(piece) > l.length(longest) {
			longest = piece
		}
	}
	return (l.knots[longest] + l.knots[longest+1]) / 2
}

// descend tries the cheap moves, between a kink's neighbours, before those to anywhere.
func (s *KinkSearch) descend(ctx context.Context, l *brokenLine) {
	for s.sweep(ctx, l, false) || s.sweep(ctx, l, true) {
	}
}

// sweep gives each kink in turn its best place, and reports whether any moved.
func (s *KinkSearch) sweep(ctx context.Context, l *brokenLine, anywhere bool) (moved bool) {
	noise := 1e-26 * float64(len(s.Y))
	for _, point := range l.kinks() {
		if !s.goesOn(ctx) {
			return false
		}
		j, _ := slices.BinarySearch(l.knots, point)
		l.remove(j)
		from, to := j-1, j
		if anywhere {
			from, to = 0, len(l.spans)
		}
		if best, gain := l.bestAmong(from, to, point); best.gain > gain*(1+1e-11)+noise {
			point, moved = best.point, true
		}
		l.insert(point)
	}
	return moved
}

// Count returns the number of kinks, from 1 to most, with the least BIC. A kink costs three parameters, since its
// place is searched for. Kinks are added one by one and then removed again, because the first few are compromises.
func (s *KinkSearch) Count(ctx context.Context, most int) (best int) {
	const lookAhead = 6
	n, least := float64(len(s.Y)), math.Inf(1)
	l, floor := s.begin(nil), 1e-18*linalg.Dot(s.Y, s.Y)+1e-300
	whole := s.Work
	defer func() { s.Work = whole }()
	settle := func() {
		s.spent, s.Work = 0, whole/(2*most)
		s.descend(ctx, l)
		s.spent = 0
		if score := n*math.Log(l.misfit()+floor) + 3*float64(l.count())*math.Log(n); score < least {
			best, least = l.count(), score
		}
	}
	for l.count() < min(most, best+lookAhead) && ctx.Err() == nil {
		s.fill(ctx, l, l.count()+1)
		settle()
	}
	for l.count() > max(1, best-lookAhead) && ctx.Err() == nil {
		l.remove(l.weakest())
		settle()
	}
	return max(best, 1)
}
