package array

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/typed/syntax"
)

// The limits on working a text out.
const (
	MaxEntries = 10_000_000 // of one array
	MaxNumbers = 80_000_000 // that are held in all
	maxWork    = 2e10       // multiplications
)

// A Builder works out a text's values. It refuses by panicking with a [Refusal].
type Builder struct {
	// At is the place in the text that is being worked out, and Definition the name that is being defined, if any.
	At         syntax.Position
	Definition string
	Seed       uint64

	Unknowns   int
	Operations []*Operation
	// Implied are the equations, each of a value with 0, that functions need of their arguments.
	Implied []Implication

	// FollowsMATLAB chooses between two readings of an expression in doubt. In the other, a vector has no direction.
	FollowsMATLAB bool
	// Warnings are about those expressions, and HasDoubt says that there was one.
	Warnings []string
	HasDoubt bool
	// IsExtended says that the text needs more than the language of vectors, penalties and linear constraints.
	IsExtended bool
	// IsOfAMethod says that the values are a method's. There zeros(n) is a vector.
	IsOfAMethod bool

	slots         int
	numbers, work float64
	draws         map[string]uint64
}

// An Implication is a value that must be 0.
type Implication struct {
	Value
	At syntax.Position
}

// A Refusal carries a fault up from deep in an expression.
type Refusal struct {
	Err       error
	IsOfShape bool
}

// Refuse blames the present place.
func (b *Builder) Refuse(format string, args ...any) {
	panic(Refusal{Err: syntax.Fault(b.At, format, args...)})
}

// RefuseShape is Refuse for an array of the wrong shape.
func (b *Builder) RefuseShape(format string, args ...any) {
	panic(Refusal{syntax.Fault(b.At, format, args...), true})
}

// Warn notes something about the present line.
func (b *Builder) Warn(format string, args ...any) {
	const most = 10
	warning := fmt.Sprintf("line %d: ", b.At.Line) + fmt.Sprintf(format, args...)
	if !slices.Contains(b.Warnings, warning) && len(b.Warnings) < most {
		b.Warnings = append(b.Warnings, warning)
	}
}

// AsMATLAB is asked where MATLAB would read an expression otherwise than a language of vectors with no direction.
// It reports whether to follow MATLAB, and warns if not.
func (b *Builder) AsMATLAB(warning string, args ...any) bool {
	if b.HasDoubt = true; !b.FollowsMATLAB {
		b.Warn(warning, args...)
	}
	return b.FollowsMATLAB
}

// Reserve refuses an array that would be too large, before it is made.
func (b *Builder) Reserve(height, width int) {
	if entries := float64(height) * float64(width); entries > MaxEntries {
		b.Refuse("this is too large: it would be %d×%d, and an array may have %d million entries",
			height, width, MaxEntries/1_000_000)
	}
	b.Spend(float64(height*width), 0)
}

// Spend keeps a short text from asking for much memory or a long computation.
func (b *Builder) Spend(numbers, work float64) {
	const overhead = 40
	b.numbers, b.work = b.numbers+numbers+overhead, b.work+work+20*numbers
	if b.numbers > MaxNumbers {
		b.Refuse("the problem is too large: working it out takes more than %d million numbers", MaxNumbers/1_000_000)
	}
	if b.work > maxWork {
		b.Refuse("the problem is too large: working it out takes more than %g billion multiplications", maxWork/1e9)
	}
}

// held counts the memory of a map that has just been made.
func (b *Builder) held(a linear.Affine) linear.Affine {
	if b.Spend(float64(len(a.Constant)), 0); a.Sparse != nil {
		b.Spend(1.5*float64(a.Sparse.Count())+0.5*float64(a.Rows), 0)
	}
	return a
}

// Filled returns a constant array, with an entry for each row and column.
func (b *Builder) Filled(height, width int, entry func(i, j int) float64) Value {
	b.Reserve(height, width)
	entries := make([]float64, height*width)
	for i := range height {
		for j := range width {
			entries[i*width+j] = entry(i, j)
		}
	}
	return Constant(width, entries)
}

// Random returns a new stream. It depends on the seed and on the name being defined, so that editing one line of a
// text leaves the data of the others as they were.
func (b *Builder) Random() *rand.Rand {
	if b.draws == nil {
		b.draws = map[string]uint64{}
	}
	b.draws[b.Definition]++
	stream := fnv.New64a()
	fmt.Fprint(stream, b.Definition, " ", b.draws[b.Definition], " ", b.Seed)
	return rand.New(rand.NewPCG(stream.Sum64(), b.Seed))
}

// Constants returns a value's entries, which must not be modified.
func (b *Builder) Constants(v Value) []float64 {
	if !v.IsConstant() || v.Option != "" {
		b.Refuse("this must be a constant, which does not depend on the unknowns")
	}
	return v.Offsets()
}

// Scalar returns a constant number.
func (b *Builder) Scalar(v Value) float64 {
	if !v.IsNumber() || !v.IsConstant() {
		b.Refuse("this must be one number, which does not depend on the unknowns")
	}
	return v.Offset(0)
}

// Whole returns a count, or an index.
func (b *Builder) Whole(number float64) int {
	if number != math.Trunc(number) || number < 1 {
		b.Refuse("this must be a whole number, counted from 1, not %g", number)
	}
	return int(min(number, 1e15))
}

// Size reads one from two numbers, or from a vector of two. One number alone gives a width of 0.
func (b *Builder) Size(arguments []Value) (height, width int) {
	var sizes []float64
	for _, argument := range arguments {
		if argument.Len() > 2 {
			b.Refuse("a size is one or two numbers, but this is %v", argument)
		}
		sizes = append(sizes, b.Constants(argument)...)
		b.IsExtended = b.IsExtended || !argument.IsNumber()
	}
	if len(sizes) > 2 {
		b.Refuse("an array has rows and columns, and no third dimension")
	}
	if height = b.Whole(sizes[0]); len(sizes) == 2 {
		width = b.Whole(sizes[1])
	}
	return height, width
}
