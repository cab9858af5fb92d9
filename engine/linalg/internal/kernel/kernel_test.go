package kernel

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
)

func normals(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

// bothWays runs a test on the portable kernels, and on the vector ones if this processor has them.
func bothWays(t *testing.T, test func(*testing.T, *rand.Rand)) {
	available := vectorised
	defer func() { vectorised = available }()
	for name, on := range map[string]bool{"portable": false, "vector": true} {
		if vectorised = on; available || !on {
			t.Run(name, func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
		}
	}
}

func TestVectorKernelsMatchPlainLoopsAtEveryLength(t *testing.T) {
	bothWays(t, func(t *testing.T, r *rand.Rand) {
		for n := range 70 {
			x, y := normals(r, n), normals(r, n+1) // the extra entry must stay as it is
			want := append(slices.Clone(y), 0, 0)
			for i := range x {
				want[i], want[n+1], want[n+2] = y[i]+0.3*x[i], want[n+1]+x[i]*y[i], want[n+2]+(x[i]-y[i])*(x[i]-y[i])
			}
			got := append(y, Dot(x, y), SquaredDistance(x, y))
			if AddScaled(got, 0.3, x); !floats.EqualApprox(got, want, 1e-13) {
				t.Errorf("length %d: %v, want %v", n, got, want)
			}
		}
	})
}

func TestProductsMatchGonumOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	bothWays(t, func(t *testing.T, r *rand.Rand) {
		for i, size := range [][3]int{{1, 1, 1}, {6, 8, 3}, {7, 9, 0}, {13, 5, 300}, {5, 1030, 4}, {200, 150, 260}, {31, 17, 9}, {97, 33, 20}} {
			m, n, k := size[0], size[1], size[2]
			stride, sides := max(m, n, k)+2, [...]blas.Transpose{blas.NoTrans, blas.Trans}
			a, b, c := normals(r, stride*stride), normals(r, stride*stride), normals(r, stride*stride)
			multiply := func(impl blas.Float64, cores int) []float64 {
				runtime.GOMAXPROCS(cores)
				general, symmetric, beta := slices.Clone(c), slices.Clone(c), float64(i%3)
				impl.Dgemm(sides[i%2], sides[i/2%2], m, n, k, -0.7, a, stride, b, stride, beta, general, stride)
				impl.Dsyrk(blas.Upper, sides[i%2], m, k, -0.7, a, stride, beta, symmetric, stride)
				return append(general, symmetric...)
			}
			got := multiply(BLAS{}, 1)
			if !floats.EqualApprox(got, multiply(gonum.Implementation{}, 1), 1e-11) || !slices.Equal(got, multiply(BLAS{}, 3)) {
				t.Errorf("%d×%d×%d differs", m, n, k)
			}
		}
	})
}
