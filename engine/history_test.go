package engine

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestThinnedHistoryKeepsEveryExtreme(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var values []float64
	r := start(t, scripted(2, func(t int, state State) Measures {
		values = append(values, random.NormFloat64())
		state.Pattern[0], state.Pattern[1] = On, []Cell{On, Off}[t%2]
		return Measures{Objective: values[t-1], Residual: 1}
	}))
	for _, iterations := range []int{1, maxColumns, maxColumns + 1, 100_003} {
		s := solve(t, r, iterations)
		for _, h := range []History{s.Whole, s.Recent} {
			chunks := slices.Collect(slices.Chunk(values[h.First-1:], h.Stride))
			if len(h.Columns) != len(chunks) || len(h.Columns) > maxColumns || h.Last != iterations {
				t.Fatalf("%d iterations: %d columns of %d, up to %d", iterations, len(h.Columns), h.Stride, h.Last)
			}
			for i, chunk := range chunks {
				flicker := []Cell{On, Off}[(h.First+i*h.Stride)%2]
				if len(chunk) > 1 {
					flicker = On | Off
				}
				want := Span{slices.Min(chunk), slices.Max(chunk)}
				if h.Columns[i].Objective != want || !slices.Equal(h.Pattern(i), []Cell{On, flicker}) {
					t.Fatalf("%d iterations, column %d: %v %v, want %v",
						iterations, i, h.Columns[i].Objective, h.Pattern(i), want)
				}
			}
		}
	}
}

func TestLongPatternsAreGroupedWithoutLosingAnEntry(t *testing.T) {
	const entries, nonzero = 10_001, 10_000
	h := solve(t, start(t, scripted(entries, func(_ int, state State) Measures {
		for i := range state.Pattern {
			state.Pattern[i] = Off
		}
		state.Pattern[nonzero] = On
		return Measures{Residual: 1}
	})), 1).Whole
	if h.Rows > maxRows || slices.Index(h.Pattern(0), On) != nonzero/h.RowSize {
		t.Errorf("%d rows of %d entries, with the nonzero in row %d", h.Rows, h.RowSize, slices.Index(h.Pattern(0), On))
	}
}

func TestAUnionHoldsEveryCellWhereverItLies(t *testing.T) {
	for place := range 19 {
		cells := slices.Repeat([]Cell{Off}, 19)
		cells[place] = AtUpper
		if got := unionOf(cells); got != Off|AtUpper {
			t.Errorf("with the odd cell at %d, the union is %b", place, got)
		}
	}
}

func TestRecordingAllocatesNothing(t *testing.T) {
	r := start(t, spiral, "beta=1")
	allocations := testing.AllocsPerRun(3, func() { _ = r.Solve(t.Context(), r.iteration+50_000, nil) })
	if allocations != 0 {
		t.Errorf("%g allocations in 50,000 iterations", allocations)
	}
}

func TestSnapshotsAreImmutable(t *testing.T) {
	r := start(t, spiral, "beta=1")
	early := solve(t, r, 100)
	solve(t, r, 10_000)
	if !reflect.DeepEqual(early, solve(t, start(t, spiral, "beta=1"), 100)) {
		t.Error("a snapshot changed as its run went on")
	}
}
