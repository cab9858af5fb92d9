package sparse

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A random graph fills in almost wholly. Ordering all of this one would take half a minute.
func TestAFactorPastTheLimitIsRefusedWhileItIsOrdered(t *testing.T) {
	const n = 30_000
	random, neighbours := rand.New(rand.NewPCG(1, 2)), make([][]int, n)
	for range 10 * n {
		if i, j := random.IntN(n), random.IntN(n); i != j {
			neighbours[i], neighbours[j] = append(neighbours[i], j), append(neighbours[j], i)
		}
	}
	if _, err := minimumDegree(t.Context(), neighbours); !errors.Is(err, errTooFull) {
		t.Errorf("got %v", err)
	}
}

func TestFactorsSolveAndCountThePositiveEigenvalues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		n := 1 + random.IntN(60)
		dense, diagonal := mat.NewSymDense(n, nil), make([]float64, n)
		var entries []Entry
		for i := range n {
			for j := range i {
				if random.IntN(8) == 0 {
					entries = append(entries, Entry{Row: j, Col: i})
				}
			}
		}
		pattern, err := Analyse(t.Context(), n, entries)
		if err != nil {
			t.Fatal(err)
		}
		factors, values := pattern.NewLDL(), make([]float64, len(entries))
		for range 2 { // the second time, over the first's numbers
			for k, e := range entries {
				values[k] = float64(random.IntN(3)) * random.NormFloat64()
				dense.SetSym(e.Row, e.Col, values[k])
			}
			for i := range diagonal {
				diagonal[i] = float64(2*random.IntN(2)-1) * (8 + random.Float64())
				dense.SetSym(i, i, diagonal[i])
			}
			var eigen mat.EigenSym
			eigen.Factorize(dense, false)
			want := floats.Count(func(value float64) bool { return value > 0 }, eigen.Values(nil))
			if got := factors.Factor(diagonal, values); got != want {
				t.Fatalf("%d positive pivots, but %d such eigenvalues", got, want)
			}
			x := FromDense(mat.DenseCopyOf(dense)).Times(diagonal)
			if factors.Solve(x); !floats.EqualApprox(x, diagonal, 1e-8) {
				t.Fatalf("the solution is %v, not %v", x, diagonal)
			}
		}
	}
}

func TestTheOrderKeepsTheFactorSparse(t *testing.T) {
	const side = 50
	var grid, arrow []Entry
	for i := range side * side {
		if i%side > 0 {
			grid = append(grid, Entry{Row: i - 1, Col: i})
		}
		if i >= side {
			grid = append(grid, Entry{Row: i - side, Col: i})
		}
		arrow = append(arrow, Entry{Row: 0, Col: i})
	}
	// In their own order, the grid would fill its band, and the arrow everything.
	if p, _ := Analyse(t.Context(), side*side, grid); p.Fill > side*side*side/3 {
		t.Errorf("the grid's factor has %d entries", p.Fill)
	}
	if p, _ := Analyse(t.Context(), side*side, arrow[1:]); p.Fill != side*side-1 {
		t.Errorf("the arrow's factor has %d entries", p.Fill)
	}
}

func TestATableHoldsTheMatrixAndRefusesStrayEntries(t *testing.T) {
	inf := math.Inf(1)
	m := New(2, 3, []Entry{{1, 2, 5}, {0, 0, 1}, {1, 2, 2}, {0, 1, 0}})
	if got, want := m.Table().RawMatrix().Data, []float64{2, 3, inf, 1, 1, 1, 2, 3, 7}; !slices.Equal(got, want) {
		t.Errorf("the table is %v", got)
	}
	if back, err := FromTable(m.Table()); err != nil || !slices.Equal(back.TransposeTimes([]float64{1, 2}),
		[]float64{1, 0, 14}) {
		t.Errorf("%v, %v", back, err)
	}
	for _, lines := range [][]float64{{2, 2, inf, 3, 1, 1}, {2, 2, inf, 1.5, 1, 1}} {
		if _, err := FromTable(mat.NewDense(2, 3, lines)); err == nil {
			t.Errorf("%v is accepted", lines)
		}
	}
}
