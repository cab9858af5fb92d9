package engine

import "slices"

// ring keeps the latest values pushed, up to a fixed number.
type ring[T any] struct {
	values []T
	next   int // where the next value goes
	full   bool
}

func newRing[T any](capacity int) ring[T] { return ring[T]{values: make([]T, capacity)} }

func (r *ring[T]) push(values ...T) {
	for len(values) > 0 {
		n := copy(r.values[r.next:], values)
		values = values[n:]
		if r.next += n; r.next == len(r.values) {
			r.next, r.full = 0, true
		}
	}
}

func (r *ring[T]) clear() { r.next, r.full = 0, false }

// list returns a copy of the values, oldest first.
func (r *ring[T]) list() []T { return r.appendTo(nil) }

func (r *ring[T]) appendTo(list []T) []T {
	if r.full {
		list = append(slices.Grow(list, len(r.values)), r.values[r.next:]...)
	}
	return append(list, r.values[:r.next]...)
}
