package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"admmlab/engine/internal/kernel"
)

const epsilon = 0x1p-52

// tridiagonal finds the eigenvalues of a symmetric tridiagonal matrix, and then
// only the eigenvectors that are wanted, which gonum cannot do.
type tridiagonal struct {
	diagonal, beside []float64 // of equal length; the last of beside is 0
	values           []float64 // descending
	scratch          []float64

	// The search for eigenvectors that is under way.
	found  []float64
	k      int             // the vector that is being finished
	shift  float64         // of the vector that was begun last
	random uint64          // the state from which the next vector's start is drawn
	rows   [2][]eliminated // the factors of the even and of the odd vectors
}

// eliminated is one row of the pivoted LU factors of T − λI.
type eliminated struct {
	inverse, next, after float64 // the row of U, with 1 over its pivot
	factor               float64
	swapped              bool
}

func newTridiagonal(capacity int) tridiagonal {
	vector := func() []float64 { return make([]float64, capacity) }
	return tridiagonal{
		diagonal: vector(), beside: vector(), values: vector(), scratch: vector(),
		rows: [2][]eliminated{make([]eliminated, capacity), make([]eliminated, capacity)},
	}
}

func (t *tridiagonal) resize(n int) {
	t.diagonal, t.beside, t.values = t.diagonal[:n], t.beside[:n], t.values[:n]
}

// findValues sets values, to NaN if the matrix is not finite.
func (t *tridiagonal) findValues() {
	norm := floats.Norm(t.diagonal, 1) + floats.Norm(t.beside, 1) + 1e-300
	// gonum's Dsterf panics when it has to rescale, so it is given nothing huge or tiny.
	tame := func(dst, src []float64) {
		for i, value := range src {
			dst[i] = value / norm
			if math.Abs(dst[i]) < 1e-60 {
				dst[i] = 0
			}
		}
	}
	tame(t.values, t.diagonal)
	tame(t.scratch, t.beside)
	if math.IsNaN(norm-norm) || !(gonum.Implementation{}).Dsterf(len(t.values), t.values, t.scratch) {
		norm = math.NaN()
	}
	floats.Scale(norm, t.values)
	slices.Reverse(t.values)
}

// closeBy is the gap, beside the largest eigenvalue, within which eigenvectors
// are made orthogonal by hand. Beyond it they are so to about ε/closeBy.
const closeBy = 1e-6

// findVectors fills the rows of dst with the leading eigenvectors, by inverse iteration. A vector needs those before
// it, but not for its first solve, so one core begins the next vector while another finishes this one.
func (t *tridiagonal) findVectors(dst []float64) {
	n := len(t.values)
	t.found, t.shift, t.random = dst, math.Inf(1), 1
	for t.k = -1; t.k < len(dst)/n; t.k++ {
		kernel.Share((*vectorSearch)(t), 2, 100*n)
	}
}

func (t *tridiagonal) norm() float64 { return max(t.values[0], -t.values[len(t.values)-1], 1e-300) }

func (t *tridiagonal) isClose(j, k int) bool { return t.values[j]-t.values[k] <= closeBy*t.norm() }

type vectorSearch tridiagonal

// Do implements kernel.Job.
func (s *vectorSearch) Do(part int) {
	switch t := (*tridiagonal)(s); {
	case part == 0 && t.k >= 0:
		t.finishVector(t.k)
	case part == 1 && (t.k+1)*len(t.values) < len(t.found):
		t.beginVector(t.k + 1)
	}
}

// beginVector factorises the system of vector k, and solves it once.
func (t *tridiagonal) beginVector(k int) {
	n := len(t.values)
	// Equal eigenvalues get different shifts, so that no one direction swamps the rest.
	t.shift = min(t.values[k]/t.norm()+2*epsilon, t.shift-2*epsilon)
	t.factorise(t.rows[k%2][:n], 1/t.norm(), t.shift)
	v := t.found[k*n : (k+1)*n]
	scatter(v, &t.random)
	solveEliminated(t.rows[k%2], v)
}

// finishVector solves twice more, and after every solve takes out the vectors of nearby eigenvalues.
func (t *tridiagonal) finishVector(k int) {
	n, near := len(t.values), k
	for near > 0 && t.isClose(near-1, k) {
		near--
	}
	v := t.found[k*n : (k+1)*n]
	for solves := 1; ; solves++ {
		deflate(v, t.found[near*n:k*n])
		floats.Scale(1/Norm(v), v)
		if solves == 3 {
			return
		}
		solveEliminated(t.rows[k%2], v)
	}
}

// deflate takes from v its parts along some orthonormal rows.
func deflate(v, rows []float64) {
	n := len(v)
	for ; len(rows) >= 4*n; rows = rows[:len(rows)-4*n] {
		last := rows[len(rows)-4*n:]
		four := kernel.Four{last, last[n:], last[2*n:], last[3*n:]}
		parts := four.Dot(v)
		four.AddTo(v, &[4]float64{-parts[0], -parts[1], -parts[2], -parts[3]})
	}
	for row := range slices.Chunk(rows, n) {
		AddScaled(v, -Dot(v, row), row)
	}
}

// scatter fills v with numbers that have no pattern, but are always the same.
func scatter(v []float64, state *uint64) {
	next := *state
	for i := range v {
		next = next*6364136223846793005 + 1442695040888963407
		v[i] = float64(int64(next)) / (1 << 63)
	}
	*state = next
}

// factorise eliminates scale·T − shift·I, which is all but singular by design.
func (t *tridiagonal) factorise(rows []eliminated, scale, shift float64) {
	pivot, next := scale*t.diagonal[0]-shift, scale*t.beside[0]
	for i := range rows {
		if math.Abs(pivot) < epsilon {
			pivot = math.Copysign(epsilon, pivot)
		}
		if i == len(rows)-1 {
			rows[i] = eliminated{inverse: 1 / pivot}
			break
		}
		below, diagonal, beside := scale*t.beside[i], scale*t.diagonal[i+1]-shift, scale*t.beside[i+1]
		if math.Abs(below) > math.Abs(pivot) {
			factor := pivot / below
			rows[i] = eliminated{1 / below, diagonal, beside, factor, true}
			pivot, next = next-factor*diagonal, -factor*beside
		} else {
			factor := below / pivot
			rows[i] = eliminated{1 / pivot, next, 0, factor, false}
			pivot, next = diagonal-factor*next, beside
		}
	}
}

func solveEliminated(rows []eliminated, v []float64) {
	rows = rows[:len(v)]
	carried := v[0]
	for i, below := range v[1:] {
		if rows[i].swapped {
			carried, below = below, carried
		}
		v[i], carried = carried, below-rows[i].factor*carried
	}
	v[len(v)-1] = carried
	var next, after float64
	for i := len(v) - 1; i >= 0; i-- {
		row := &rows[i]
		next, after = (v[i]-row.after*after-row.next*next)*row.inverse, next
		v[i] = next
	}
}
