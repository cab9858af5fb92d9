package kernel

import (
	"math"
	"sync"
	"unsafe"
)

// An Op is an operation entry by entry. Dst may be any of its operands.
type Op int

// The operations, in the names of [Vectors].
const (
	Combine     Op = iota // Dst = A·X + B·Y
	Clamp                 // Dst = X, kept between A and B
	Clip                  // Dst = X, kept between Y and Z
	Hard                  // Dst = X, or 0 where |X| ≤ A
	Shrink                // Dst = (X + Y, moved Z towards 0)/(A + W)
	ShrinkPairs           // (Dst, Z) = (X, Y), moved A > 0 towards (0, 0)
	duplicate             // Dst = X
)

// Vectors are the operands of an Op. Those that it uses must be at least as long as Dst.
type Vectors struct {
	Dst, X, Y, Z, W []float64
	A, B            float64
}

// operands says how many of X, Y, Z and W each Op uses.
var operands = [...]int{Combine: 2, Clamp: 1, Clip: 3, Hard: 1, Shrink: 4, ShrinkPairs: 3, duplicate: 1}

// Long is the length from which a whole vector's scale·x is rounded before it is added, as [Combine] does.
const Long = 1 << 15

// worthHalving is the length that repays a second core.
const worthHalving = 12_000

// CostOfPass returns the cost, for [Share], of going through vectors of a length.
func CostOfPass(length int) int { return length / worthHalving * WorthSharing }

const tooShort = "kernel: an operand is too short"

// On carries out the operation.
func (op Op) On(v *Vectors) {
	if len(v.Dst) < worthHalving {
		op.on(v)
		return
	}
	job := halvings.Get().(*halving)
	job.Vectors, job.op = *v, op
	Share(job, 2, WorthSharing)
	job.Vectors = Vectors{}
	halvings.Put(job)
}

// CombineTo is the operation [Combine]. It is by far the commonest, so short vectors are spared the making of Vectors.
func CombineTo(dst []float64, a float64, x []float64, b float64, y []float64) {
	if len(dst) >= worthHalving {
		Combine.On(&Vectors{Dst: dst, A: a, X: x, B: b, Y: y})
		return
	}
	combine(dst, a, x, b, y)
}

func combine(dst []float64, a float64, x []float64, b float64, y []float64) {
	if min(len(x), len(y)) < len(dst) {
		panic(tooShort)
	}
	done := vectorPart(len(dst))
	if done > 0 {
		combineAVX(&dst[0], a, &x[0], b, &y[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = a*x[i] + b*y[i]
	}
}

// Copy is the built-in copy, on both cores if x is long. dst must be at least as long as x.
func Copy(dst, x []float64) {
	if len(x) < worthHalving {
		copy(dst, x)
	} else {
		duplicate.On(&Vectors{Dst: dst[:len(x)], X: x})
	}
}

type halving struct {
	Vectors
	op Op
}

var halvings = sync.Pool{New: func() any { return new(halving) }}

func (h *halving) Do(part int) {
	v, middle := h.Vectors, len(h.Dst)/16*8
	for _, operand := range []*[]float64{&v.Dst, &v.X, &v.Y, &v.Z, &v.W}[:1+operands[h.op]] {
		*operand = [2][]float64{(*operand)[:middle], (*operand)[middle:]}[part]
	}
	h.op.on(&v)
}

func (op Op) on(v *Vectors) {
	switch op {
	case duplicate:
		copy(v.Dst, v.X)
		return
	case Combine:
		combine(v.Dst, v.A, v.X, v.B, v.Y)
		return
	}
	done := vectorPart(len(v.Dst))
	n, used := len(v.Dst), operands[op]
	if len(v.X) < n || used > 1 && len(v.Y) < n || used > 2 && len(v.Z) < n || used > 3 && len(v.W) < n {
		panic(tooShort)
	}
	if done > 0 {
		op.vectorised(v, done)
	}
	op.portable(v, done)
}

func (op Op) vectorised(v *Vectors, n int) {
	switch op {
	case Clamp:
		clampAVX(v, n)
	case Clip:
		clipAVX(v, n)
	case Hard:
		hardAVX(v, n)
	case Shrink:
		shrinkAVX(v, n)
	case ShrinkPairs:
		shrinkPairsAVX(v, n)
	}
}

// Between returns the point of [lower, upper] nearest to x.
func Between(x, lower, upper float64) float64 {
	// Plain comparisons are several times quicker than min and max, and also pass a NaN through.
	if x < lower {
		x = lower
	}
	if x > upper {
		x = upper
	}
	return x
}

func (op Op) portable(v *Vectors, from int) {
	dst, x, a, b := v.Dst, v.X, v.A, v.B
	for i := from; i < len(dst); i++ {
		switch op {
		case Clamp:
			dst[i] = Between(x[i], a, b)
		case Clip:
			dst[i] = Between(x[i], v.Y[i], v.Z[i])
		case Hard:
			dst[i] = x[i]
			if math.Abs(x[i]) <= a {
				dst[i] = 0
			}
		case Shrink:
			sum := x[i] + v.Y[i]
			dst[i] = (sum - Between(sum, -v.Z[i], v.Z[i])) / (a + v.W[i])
		case ShrinkPairs:
			length := Between(math.Sqrt(x[i]*x[i]+v.Y[i]*v.Y[i]), a, math.Inf(1))
			scale := (length - a) / length
			dst[i], v.Z[i] = scale*x[i], scale*v.Y[i]
		}
	}
}

// Mark sets each mark to 1 where x is 0, and to 2 elsewhere. It returns the number of those.
func Mark[M ~uint8](marks []M, x []float64) (nonzeros int) {
	marks = marks[:len(x)]
	done := vectorPart(len(x))
	if done > 0 {
		nonzeros = markAVX((*byte)(unsafe.Pointer(&marks[0])), x[:done])
	}
	for i := done; i < len(x); i++ {
		marks[i] = 1
		if x[i] != 0 {
			marks[i] = 2
			nonzeros++
		}
	}
	return nonzeros
}
