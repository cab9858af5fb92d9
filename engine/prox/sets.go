package prox

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// set gives a projection the Value of an indicator function.
type set struct{}

func (set) Value([]float64) float64 { return 0 }

// Sparse returns the projection on the vectors with at most k nonzeros. It keeps
// the k largest magnitudes; ties go to the lower index.
func Sparse(k int) Map { return &sparse{k: k} }

type sparse struct {
	set
	k       int
	largest []float64 // scratch
}

func (s *sparse) Prox(v, u []float64, _ float64) {
	clear(v)
	if s.k <= 0 {
		return
	}
	s.largest = largestMagnitudes(s.largest, u, s.k)
	cut, ties := s.largest[0], 0
	for ties < len(s.largest) && s.largest[ties] == cut {
		ties++
	}
	for i, value := range u {
		if size := math.Abs(value); size > cut {
			v[i] = value
		} else if size == cut && ties > 0 {
			v[i] = value
			ties--
		}
	}
}

// largestMagnitudes returns the k largest magnitudes of u in ascending order,
// in the memory of scratch. Most entries cost one comparison.
func largestMagnitudes(scratch, u []float64, k int) []float64 {
	kept, cut := slices.Grow(scratch[:0], min(2*k, len(u))), -1.0
	prune := func() {
		slices.Sort(kept)
		kept = kept[:copy(kept, kept[max(len(kept)-k, 0):])]
		cut = kept[0]
	}
	for _, value := range u {
		if size := math.Abs(value); !(size <= cut) {
			if kept = append(kept, size); len(kept) == 2*k {
				prune()
			}
		}
	}
	prune()
	return kept
}

// L1Ball returns the projection on the vectors with ‖v‖₁ ≤ radius.
func L1Ball(radius float64) Map { return l1Ball{radius: radius} }

type l1Ball struct {
	set
	radius float64
}

// Prox soft-thresholds u. The threshold rises to the mean excess of the entries
// above it, until no more drop out (Michelot's method).
func (b l1Ball) Prox(v, u []float64, _ float64) {
	threshold := 0.0
	for {
		sum, count := 0.0, 0.0
		for _, value := range u {
			if size := math.Abs(value); size > threshold {
				sum, count = sum+size, count+1
			}
		}
		next := (sum - b.radius) / count
		if count == 0 || !(next > threshold) {
			break
		}
		threshold = next
	}
	for i, value := range u {
		v[i] = value - Clip(value, -threshold, threshold) // Soft, but never −0
	}
}

// Cube returns the projection on the vectors with ‖v‖∞ ≤ radius. It marks the entries on the boundary.
func Cube(radius float64) Marker { return cube{box{lower: -radius, upper: radius}} }

type cube struct{ box }

func (c cube) Marks(_ int, value float64) bool { return math.Abs(value) == c.upper }

// Around returns the Map of P(v − centre). It marks the entries that differ from the centre.
func Around(centre []float64, p Map) Marker {
	return &around{p: p, centre: centre, u: make([]float64, len(centre)), v: make([]float64, len(centre))}
}

type around struct {
	p      Map
	centre []float64
	u, v   []float64 // scratch, relative to the centre
}

func (a *around) Prox(v, u []float64, step float64) {
	a.p.Prox(floats.SubTo(a.v, v, a.centre), floats.SubTo(a.u, u, a.centre), step)
	floats.AddTo(v, a.v, a.centre)
}

func (a *around) Value(v []float64) float64 { return a.p.Value(floats.SubTo(a.v, v, a.centre)) }

func (a *around) Marks(i int, value float64) bool { return value != a.centre[i] }

// Box returns the projection on the vectors with every entry in [lower, upper].
func Box(lower, upper float64) Map { return box{lower: lower, upper: upper} }

type box struct {
	set
	lower, upper float64
}

func (b box) Prox(v, u []float64, _ float64) {
	for i, value := range u {
		v[i] = Clip(value, b.lower, b.upper)
	}
}
