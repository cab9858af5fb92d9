package prox

import (
	"bytes"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// set gives a projection the Value of an indicator function.
type set struct{}

func (set) Value([]float64) float64 { return 0 }

// Sparse returns the projection on the vectors with at most k nonzeros. It keeps
// the k largest magnitudes; ties go to the lower index.
func Sparse(k int) Map { return &sparse{k: k} }

type sparse struct {
	set
	k   int
	cut float64 // the kth magnitude last time; only a hint

	// Scratch: which entries are candidates, their places and values, and the k largest.
	marks           []byte
	places          []int
	values, largest []float64
}

func (s *sparse) Prox(v, u []float64, _ float64) {
	if s.k <= 0 {
		clear(v)
		return
	}
	// Just over k entries usually exceed the last cut, a little lowered, and the vector kernels find those quickly.
	s.marks = slices.Grow(s.marks[:0], len(u))[:len(u)]
	linalg.Hard(v, u, 0.9*s.cut)
	if linalg.MarkNonzeros(s.marks, v) < s.k { // the cut is too high, so every nonzero is a candidate
		linalg.Hard(v, u, 0)
		if linalg.MarkNonzeros(s.marks, v) <= s.k {
			return
		}
	}
	s.places, s.values = slices.Grow(s.places[:0], len(u)), slices.Grow(s.values[:0], len(u))
	for i := 0; ; i++ {
		skipped := bytes.IndexByte(s.marks[i:], 2)
		if skipped < 0 {
			break
		}
		i += skipped
		s.places, s.values = append(s.places, i), append(s.values, u[i])
	}
	s.largest = largestMagnitudes(s.largest, s.values, s.k)
	s.cut = s.largest[0]
	ties := floats.Count(func(size float64) bool { return size == s.cut }, s.largest)
	for _, i := range s.places {
		if size := math.Abs(u[i]); size == s.cut && ties > 0 {
			ties--
		} else if size <= s.cut {
			v[i] = 0
		}
	}
}

// largestMagnitudes returns the k largest magnitudes of u in ascending order,
// in the memory of scratch. Most entries cost one comparison.
func largestMagnitudes(scratch, u []float64, k int) []float64 {
	kept, cut := slices.Grow(scratch[:0], min(2*k, cap(u))), -1.0
	prune := func() {
		slices.Sort(kept)
		kept = kept[:copy(kept, kept[max(len(kept)-k, 0):])]
	}
	for _, value := range u {
		if size := math.Abs(value); !(size <= cut) {
			kept = append(kept, size)
			if len(kept) == 2*k {
				prune()
				cut = kept[0]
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
	linalg.Soft(v, u, threshold)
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

func (b box) Prox(v, u []float64, _ float64) { linalg.Clamp(v, u, b.lower, b.upper) }
