package kernel

import (
	"bytes"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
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
	hasVectors, hasWide := vectorised, wide
	defer func() { vectorised, wide = hasVectors, hasWide }()
	for name, on := range map[string][2]bool{"portable": {}, "AVX2": {true, false}, "AVX-512": {true, true}} {
		vectorised, wide = on[0], on[1]
		if (hasVectors || !vectorised) && (hasWide || !wide) {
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
			AddScaled(got, 0.3, x)
			if !floats.EqualApprox(got, want, 1e-13) {
				t.Errorf("length %d: %v, want %v", n, got, want)
			}
		}
	})
}

func TestProductsMatchGonumOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	bothWays(t, func(t *testing.T, r *rand.Rand) {
		for i, size := range [][3]int{
			{1, 1, 1},
			{6, 8, 3},
			{7, 9, 0},
			{13, 5, 300},
			{5, 1030, 4},
			{200, 150, 260},
			{31, 17, 9},
			{97, 33, 20},
		} {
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
			want := multiply(gonum.Implementation{}, 1)
			if !floats.EqualApprox(got, want, 1e-11) || !slices.Equal(got, multiply(BLAS{}, 3)) {
				t.Errorf("%d×%d×%d differs", m, n, k)
			}
		}
	})
}

func TestRowKernelsMatchPlainLoops(t *testing.T) {
	bothWays(t, func(t *testing.T, r *rand.Rand) {
		for n := range 40 {
			x := normals(r, n)
			f := Four{normals(r, n), normals(r, n+1), normals(r, n), normals(r, n)}
			w := [4]float64(normals(r, 4))
			sums, added, row, image := f.Dot(x), slices.Clone(x), slices.Clone(x), slices.Clone(f[3])
			f.AddTo(added, &w)
			product := ReflectRow(row, f[0], f[1], f[2], image, (*[3]float64)(w[:]), n)
			miss := 0.0
			for i := range x {
				for j := range f {
					sums[j], added[i] = sums[j]-f[j][i]*x[i], added[i]-w[j]*f[j][i]
				}
				reflected := x[i] - w[0]*f[0][i] - w[1]*f[1][i]
				product -= reflected * f[2][i]
				miss += math.Abs(added[i]-x[i]) + math.Abs(row[i]-reflected) + math.Abs(image[i]-f[3][i]-w[2]*reflected)
			}
			miss += floats.Norm(sums[:], 1) + math.Abs(product)
			if !(miss < 1e-12) {
				t.Errorf("length %d: off by %g", n, miss)
			}
		}
	})
}

func TestEntrywiseKernelsMatchThePortableOnes(t *testing.T) {
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	bothWays(t, func(t *testing.T, r *rand.Rand) {
		for _, n := range []int{0, 5, 8, 29, Long + 13} {
			for op := range duplicate {
				x, y, z, w := normals(r, n), normals(r, n), normals(r, n), normals(r, n)
				for i := range n {
					x[i], z[i] = []float64{x[i], x[i], 0, 0.3, math.NaN(), math.Inf(-1)}[i%6], math.Abs(z[i])
				}
				fresh := func() *Vectors {
					return &Vectors{slices.Clone(w), slices.Clone(x), y, slices.Clone(z), w, 0.3, 0.9}
				}
				got, want := fresh(), fresh()
				op.On(got)
				hasVectors := vectorised
				vectorised = false
				op.on(want)
				vectorised = hasVectors
				outputs := func(v *Vectors) []float64 { return slices.Concat(v.Dst, v.X, v.Z) }
				if !slices.EqualFunc(outputs(got), outputs(want), same) {
					t.Errorf("operation %d differs at length %d", op, n)
				}
				marks := make([]byte, n)
				count := Mark(marks, x)
				fits := func(mark byte, x float64) bool { return x == 0 && mark == 1 || x != 0 && mark == 2 }
				if !slices.EqualFunc(marks, x, fits) || count != bytes.Count(marks, []byte{2}) {
					t.Errorf("%d entries are marked wrongly", n)
				}
			}
		}
	})
}

func TestPanelsAndMaxNormMatchPlainLoops(t *testing.T) {
	bothWays(t, func(t *testing.T, r *rand.Rand) {
		for n := range 30 {
			p := Panel{Values: normals(r, 3*(n+1)), Cols: n, Stride: n + 1}
			want := slices.Clone(p.Values)
			u, v, w := want[:n], want[n+1:], want[2*n+2:]
			for i := range n {
				u[i], w[i] = u[i]+0.3*w[i], 0.9*(u[i]-0.3*w[i])
				v[i], u[i] = v[i]+u[i], 0.7*(v[i]-u[i])
				w[i] += v[i]
				u[i] += w[i]
			}
			var mixed, added Pairs
			mixed.Append(Pair{0, 2, 0.3, 0.9})
			mixed.Append(Pair{1, 0, 1, 0.7})
			added.Append(Pair{U: 2, V: 1})
			added.Append(Pair{U: 0, V: 2})
			p.Mix(&mixed)
			p.Add(&added)
			if !slices.Equal(p.Values, want) {
				t.Errorf("a panel of %d columns differs", n)
			}
			if MaxNorm(u) != floats.Norm(u, math.Inf(1)) || !math.IsNaN(MaxNorm(append(u, math.NaN(), 1))) {
				t.Errorf("MaxNorm differs at length %d", n)
			}
		}
	})
}

// Where a row begins within a cache line must not matter either.
func TestWideRowKernelsRoundAsNarrowOnesDo(t *testing.T) {
	if !vectorised || !wide {
		t.Skip("this processor has one width at most")
	}
	defer func() { wide = true }()
	for trial := range 8 * 40 {
		offset, n := trial%8, trial/8*5
		results := func(useWide bool) []float64 {
			wide = useWide
			r := rand.New(rand.NewPCG(1, uint64(trial)))
			stride := n + 16 // so that a stray write would show
			all := normals(r, 8*stride)
			var rows, vectors Four
			var sums Sixteen
			for j := range rows {
				rows[j], vectors[j] = all[j*stride+offset:], all[(4+j)*stride+offset:]
			}
			rows.DotEach(&sums, &vectors, n)
			rows.AddToEach(&vectors, &sums, n)
			sum := ReflectRow(rows[0][:n], rows[1], rows[2], rows[3], vectors[0], &[3]float64{0.3, 0.7, 0.9}, stride)
			return append(all, sum)
		}
		if !slices.Equal(results(true), results(false)) {
			t.Errorf("length %d at offset %d: the results differ", n, offset)
		}
	}
}

func TestFourPathsRoundAsOneDoes(t *testing.T) {
	bothWays(t, func(t *testing.T, r *rand.Rand) {
		for n := 1; n < 30; n++ {
			inversePivots, got := normals(r, 4*n), normals(r, 4*n+1)
			want := slices.Clone(got)
			var four Four
			for j := range four {
				four[j] = got[(3-j)*n:]
				SolvePath(want[(3-j)*n:], inversePivots[j*n:][:n], 0.7, want[(3-j)*n:])
			}
			if four.SolvePaths(inversePivots, 0.7); !slices.Equal(got, want) {
				t.Errorf("length %d: %v, want %v", n, got, want)
			}
		}
	})
}

// A saved run replays only if working in blocks rounds as working on whole vectors does.
func TestBlocksCoverEachEntryOnceAndRoundAsWholeVectorsDo(t *testing.T) {
	bothWays(t, func(t *testing.T, r *rand.Rand) {
		sizes := [][2]int{{5, 5}, {BlockLength + 3, 7}, {200 * 7, 7}, {3 * 1027, 1027}, {2*Long + 6, Long + 3}}
		for n := 2 * BlockLength; n < 2*BlockLength+40; n++ { // whose last blocks have every short length
			sizes = append(sizes, [2]int{n, n}, [2]int{2 * n, n})
		}
		for _, size := range sizes {
			x, got := normals(r, size[0]), normals(r, size[0])
			want := slices.Clone(got)
			if len(x) < Long {
				AddScaled(want, 0.3, x)
			} else {
				Combine.On(&Vectors{Dst: want, A: 1, X: want, B: 0.3, Y: x})
			}
			var blocks Blocks[[]float64]
			blocks.Run(got, func(dst []float64, b Block) { b.AddScaled(b.Of(dst), 0.3, b.Of(x)) }, size[0], size[1])
			if !slices.Equal(got, want) {
				t.Errorf("length %d, period %d: the results differ", size[0], size[1])
			}
		}
	})
}

type counting struct {
	done  []int
	fault int
}

func (c *counting) Do(part int) {
	c.done[part]++
	if part == c.fault {
		panic("fault")
	}
}

func TestSharedJobsDoEachPartOnceAndPanicInTheirCaller(t *testing.T) {
	var callers sync.WaitGroup
	for range 3 {
		callers.Go(func() {
			for i := range 2000 {
				job := &counting{make([]int, 5), []int{-1, 4}[i%2]}
				fault := func() (fault any) {
					defer func() { fault = recover() }()
					Share(job, 5, WorthSharing)
					return nil
				}()
				if (fault != nil) != (job.fault >= 0) || !slices.Equal(job.done, []int{1, 1, 1, 1, 1}) {
					t.Errorf("%v after %v", fault, job.done)
					return
				}
			}
		})
	}
	callers.Wait()
}
