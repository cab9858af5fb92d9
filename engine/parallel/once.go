package parallel

import "sync/atomic"

// A Once keeps the first value that is found without an error. sync.OnceValues would keep a cancellation too.
type Once[T any] struct{ value atomic.Pointer[T] }

// Get returns the value, and finds it if that is still to be done.
func (o *Once[T]) Get(find func() (*T, error)) (*T, error) {
	if known := o.value.Load(); known != nil {
		return known, nil
	}
	value, err := find()
	if err != nil {
		return nil, err
	}
	o.value.Store(value)
	return value, nil
}
