package parallel

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"reflect"
	"slices"
	"sync"
)

// A Sharing holds what the problems of one family have in common, such as the decomposition of a matrix. The zero
// value is ready to use.
type Sharing struct{ known sync.Map }

type sharingKey struct{}

// In returns a context in which [Shared] remembers its values.
func (s *Sharing) In(ctx context.Context) context.Context {
	return context.WithValue(ctx, sharingKey{}, s)
}

// IsSharing reports whether the context is such a one.
func IsSharing(ctx context.Context) bool { return ctx.Value(sharingKey{}) != nil }

// Shared returns what find does. In a context of a [Sharing], it calls find only once for the same numbers.
func Shared[T any](ctx context.Context, numbers []float64, find func() (*T, error)) (*T, error) {
	s, _ := ctx.Value(sharingKey{}).(*Sharing)
	if s == nil {
		return find()
	}
	type key struct {
		of     reflect.Type
		digest string
	}
	digest := sha256.New()
	for some := range slices.Chunk(numbers, 1<<12) {
		_ = binary.Write(digest, binary.LittleEndian, some) // a hash takes anything
	}
	once, _ := s.known.LoadOrStore(key{reflect.TypeFor[T](), string(digest.Sum(nil))}, new(Once[T]))
	return once.(*Once[T]).Get(find)
}
