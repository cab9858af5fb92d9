package kernel

// SolvePath solves a tridiagonal system with −s beside its diagonal, given the inverses of its pivots. x may be h.
// Each entry depends on the last, which leaves the processor waiting, so both sweeps go two entries at a stride.
func SolvePath(x, inversePivots []float64, s float64, h []float64) {
	n := len(inversePivots)
	x, h = x[:n], h[:n]
	carried, i := 0.0, 0
	for ; i+1 < n; i += 2 {
		own, first, second := h[i]*inversePivots[i], s*inversePivots[i], s*inversePivots[i+1]
		x[i], carried = own+first*carried, h[i+1]*inversePivots[i+1]+second*own+second*first*carried
		x[i+1] = carried
	}
	if i < n {
		x[i] = (h[i] + s*carried) * inversePivots[i]
	}
	for carried, i = x[n-1], n-2; i > 0; i -= 2 {
		own, first, second := x[i], s*inversePivots[i], s*inversePivots[i-1]
		x[i], carried = own+first*carried, x[i-1]+second*own+second*first*carried
		x[i-1] = carried
	}
	if i == 0 {
		x[0] += s * inversePivots[0] * carried
	}
}

// SolvePaths is [SolvePath] on each row in place, with the same rounding. The four wait for their last entries
// together. Their pivots follow each other in one list.
func (f *Four) SolvePaths(inversePivots []float64, s float64) {
	n := len(inversePivots) / len(f)
	inversePivots = inversePivots[:n*len(f)]
	f.require(n)
	if !vectorised || n < short {
		for j, x := range f {
			SolvePath(x, inversePivots[j*n:][:n], s, x)
		}
		return
	}
	sweepForwardAVX(f, inversePivots, s)
	if n%2 == 1 {
		for j, x := range f {
			x[n-1] = (x[n-1] + s*x[n-2]) * inversePivots[j*n+n-1]
		}
	}
	sweepBackAVX(f, inversePivots, s)
	if n%2 == 0 {
		for j, x := range f {
			x[0] += s * inversePivots[j*n] * x[1]
		}
	}
}
