package engine

import (
	"slices"
	"testing"
)

func TestAPagedRingAndItsCloneDoNotSeeEachOthersRows(t *testing.T) {
	const capacity = 2*rowsPerPage + 3
	fill := func(r *pagedRing, want []float64, first, count int) []float64 {
		for i := first; i < first+count; i++ {
			r.push([]float64{float64(i)})
			want = append(slices.Clip(want), float64(i))
		}
		return want[max(len(want)-capacity, 0):]
	}
	for _, before := range []int{1, rowsPerPage, capacity + 5} {
		ring := pagedRing{width: 1, capacity: capacity}
		shared := fill(&ring, nil, 0, before)
		clone := ring.clone()
		for r, want := range map[*pagedRing][]float64{
			&ring: fill(&ring, shared, 1000, capacity-2), &clone: fill(&clone, shared, 2000, 4),
		} {
			if got := slices.Concat(slices.Collect(r.all())...); !slices.Equal(got, want) {
				t.Errorf("cloned after %d rows: %v, want %v", before, got, want)
			}
		}
	}
}
