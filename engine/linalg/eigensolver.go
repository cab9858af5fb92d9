package linalg

// An Eigensolver decomposes symmetric matrices of one size, again and again in the same memory. It is for the use of
// one goroutine.
type Eigensolver struct{ s *symmetric }

// NewEigensolver returns one for n×n matrices.
func NewEigensolver(n int) Eigensolver { return Eigensolver{newSymmetric(n)} }

// Values returns the eigenvalues of a matrix, descending. It reads the upper triangle of a, row by row.
func (e Eigensolver) Values(a []float64) []float64 {
	for i := range e.s.n {
		copy(e.s.from(i), a[i*e.s.n+i:])
	}
	e.s.decompose()
	return e.s.values
}

// Vectors returns the eigenvectors of those values, as rows.
func (e Eigensolver) Vectors() []float64 { return e.s.leading(e.s.n) }
