package sparseqp

import (
	"context"
	"slices"
	"sync"

	"admmlab/engine/parallel"
	"admmlab/engine/sparse"
)

// This file lets the problems of a family share the ordering of their KKT matrix, and its factors.

// sharedFactors are the latest first factorisations of runs on matrices of one pattern.
type sharedFactors struct {
	pattern *sparse.Pattern
	mutex   sync.Mutex
	latest  []sharedFactor
}

type sharedFactor struct {
	diagonal, offDiagonal []float64
	*sparse.LDL
}

// analyse orders the KKT matrix, once for all the problems that share a context and a pattern.
func (d Data) analyse(ctx context.Context) (*sparse.Pattern, *sharedFactors, error) {
	size, entries := d.A.Cols+d.A.Rows, d.couplings()
	if !parallel.IsSharing(ctx) {
		pattern, err := sparse.Analyse(ctx, size, entries)
		return pattern, nil, err
	}
	places := []float64{float64(size)}
	for _, e := range entries {
		places = append(places, float64(e.Row), float64(e.Col))
	}
	shared, err := parallel.Shared(ctx, places, func() (*sharedFactors, error) {
		pattern, err := sparse.Analyse(ctx, size, entries)
		return &sharedFactors{pattern: pattern}, err
	})
	if err != nil {
		return nil, nil, err
	}
	return shared.pattern, shared, nil
}

// factorOrCopy is factor, unless another run has lately factored the very same matrix.
func (k *kkt) factorOrCopy(shared *sharedFactors, mu float64, weights []float64) {
	if shared == nil {
		k.factor(mu, weights)
		return
	}
	const kept = 4 // about one for each setting that the cores are working on
	k.fill(mu, weights)
	shared.mutex.Lock()
	latest := shared.latest
	shared.mutex.Unlock()
	for _, known := range latest {
		if slices.Equal(known.diagonal, k.diagonal) && slices.Equal(known.offDiagonal, k.offDiagonal) {
			k.Copy(known.LDL)
			return
		}
	}
	k.Factor(k.diagonal, k.offDiagonal)
	own := sharedFactor{slices.Clone(k.diagonal), slices.Clone(k.offDiagonal), k.NewLDL()}
	own.Copy(k.LDL)
	shared.mutex.Lock()
	defer shared.mutex.Unlock()
	shared.latest = append([]sharedFactor{own}, shared.latest[:min(len(shared.latest), kept-1)]...)
}
