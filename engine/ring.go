package engine

import "slices"

// ring keeps the latest values pushed, up to a fixed number. It grows to that as needed.
type ring[T any] struct {
	values   []T
	capacity int
	oldest   int
}

func newRing[T any](capacity int) ring[T] { return ring[T]{capacity: capacity} }

func (r *ring[T]) push(values ...T) {
	room := min(r.capacity-len(r.values), len(values))
	r.values, values = append(r.values, values[:room]...), values[room:]
	for len(values) > 0 {
		n := copy(r.values[r.oldest:], values)
		values = values[n:]
		r.oldest += n
		if r.oldest == r.capacity {
			r.oldest = 0
		}
	}
}

// next makes room for one value, and returns it.
func (r *ring[T]) next() *T {
	if n := len(r.values); n < r.capacity {
		r.values = slices.Grow(r.values, 1)[:n+1]
		return &r.values[n]
	}
	place := &r.values[r.oldest]
	r.oldest++
	if r.oldest == r.capacity {
		r.oldest = 0
	}
	return place
}

func (r *ring[T]) clear() { r.values, r.oldest = r.values[:0], 0 }

func (r ring[T]) clone() ring[T] {
	r.values = slices.Clone(r.values)
	return r
}

// list returns a copy of the values, oldest first.
func (r *ring[T]) list() []T { return r.appendTo(nil) }

func (r *ring[T]) appendTo(list []T) []T {
	return append(append(slices.Grow(list, len(r.values)), r.values[r.oldest:]...), r.values[:r.oldest]...)
}
