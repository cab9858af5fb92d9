package kernel

// Zeros returns a new vector. One of several megabytes is asked for in huge pages, where the system has them: in
// ordinary ones, first touching it takes longer than many passes over it do.
func Zeros(n int) []float64 {
	v := make([]float64, n)
	if n >= 1<<19 {
		preferHugePages(v)
	}
	return v
}
