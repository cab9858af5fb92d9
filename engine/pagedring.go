package engine

import (
	"iter"
	"slices"
)

const rowsPerPage = 16

// A pagedRing keeps the latest rows of one width. A clone shares its pages until either side writes to one, so
// that a checkpoint costs little however many rows there are.
type pagedRing struct {
	pages                   []page
	width, capacity, pushed int // the last two count rows
}

type page struct {
	values   []float64
	isShared bool
}

func (r *pagedRing) row(slot int) []float64 {
	return r.pages[slot/rowsPerPage].values[slot%rowsPerPage*r.width:][:r.width]
}

func (r *pagedRing) push(row []float64) {
	slot := r.pushed % r.capacity
	if i := slot / rowsPerPage; i == len(r.pages) {
		r.pages = append(r.pages, page{values: make([]float64, rowsPerPage*r.width)})
	} else if r.pages[i].isShared {
		r.pages[i] = page{values: slices.Clone(r.pages[i].values)}
	}
	copy(r.row(slot), row)
	r.pushed++
}

// clone writes nothing to a ring that is itself a clone, so several goroutines may clone a checkpoint's at once.
func (r *pagedRing) clone() pagedRing {
	for i, p := range r.pages {
		if !p.isShared {
			r.pages[i].isShared = true
		}
	}
	c := *r
	c.pages = slices.Clone(r.pages)
	return c
}

func (r *pagedRing) bytes() int { return len(r.pages) * sizeOf(r.pages[0].values) }

// all yields the rows, oldest first.
func (r *pagedRing) all() iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		for i := max(r.pushed-r.capacity, 0); i < r.pushed; i++ {
			if !yield(r.row(i % r.capacity)) {
				return
			}
		}
	}
}
