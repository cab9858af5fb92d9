package scenarios

import "admmlab/engine/linalg"

// The generators' data and gonum's factorisations have always been rounded by the
// fast BLAS, so a saved experiment replays bit for bit only with it in place.
func init() { linalg.UseFastBLAS() }
