package kernel

// Four rows are taken together, so that the vector beside them is read or written a quarter as often.
type Four [4][]float64

// vectorPart returns how much of a length a kernel takes that needs a multiple of 8.
func vectorPart(n int) int {
	if vectorised {
		return n &^ 7
	}
	return 0
}

func (f *Four) cut(n int) (a, b, c, d []float64) { return f[0][:n], f[1][:n], f[2][:n], f[3][:n] }

// require guards the vector kernels, which check no lengths.
func (f *Four) require(n int) {
	if min(len(f[0]), len(f[1]), len(f[2]), len(f[3])) < n {
		panic(tooShort)
	}
}

// Dot returns the product of each row with x. The rows may be longer than x.
func (f *Four) Dot(x []float64) (sums [4]float64) {
	f.require(len(x))
	done := vectorPart(len(x))
	if done > 0 {
		dotFourAVX(&sums, x[:done], f)
	}
	if done < len(x) {
		f.finishDot(&sums, x, done)
	}
	return sums
}

func (f *Four) finishDot(sums *[4]float64, x []float64, from int) {
	a, b, c, d := f.cut(len(x))
	sa, sb, sc, sd := sums[0], sums[1], sums[2], sums[3]
	for i := from; i < len(x); i++ {
		sa, sb, sc, sd = sa+a[i]*x[i], sb+b[i]*x[i], sc+c[i]*x[i], sd+d[i]*x[i]
	}
	sums[0], sums[1], sums[2], sums[3] = sa, sb, sc, sd
}

// AddTo adds the weighted rows to dst. It works from their ends, which a [Four.Dot] just before has left in the
// nearest cache.
func (f *Four) AddTo(dst []float64, w *[4]float64) {
	f.require(len(dst))
	done := vectorPart(len(dst))
	if done > 0 {
		addFourAVX(dst[:done], w, f)
	}
	if done < len(dst) {
		f.finishAdding(dst, w, done)
	}
}

func (f *Four) finishAdding(dst []float64, w *[4]float64, from int) {
	a, b, c, d := f.cut(len(dst))
	for i := from; i < len(dst); i++ {
		dst[i] += w[0]*a[i] + w[1]*b[i] + w[2]*c[i] + w[3]*d[i]
	}
}

// ReflectRow is the inner loop of tridiagonalisation, for scales (a, b, c). It takes au + bw
// from a row, adds c times the result to image, and returns the result's product with next. Meanwhile the row that
// lies so many entries ahead is fetched into the cache.
func ReflectRow(row, u, w, next, image []float64, scales *[3]float64, ahead int) (sum float64) {
	u, w, next, image = u[:len(row)], w[:len(row)], next[:len(row)], image[:len(row)]
	done := vectorPart(len(row))
	if done > 0 {
		sum = reflectRowAVX(row[:done], u, w, next, image, scales, ahead)
	}
	a, b, c := scales[0], scales[1], scales[2]
	for i := done; i < len(row); i++ {
		value := row[i] - a*u[i] - b*w[i]
		row[i], image[i], sum = value, image[i]+c*value, sum+value*next[i]
	}
	return sum
}
