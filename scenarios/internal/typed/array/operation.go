package array

import (
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/syntax"
)

// An Atom is a function of a group of entries that gives one number. It has derivatives, or a proximal map, or both.
type Atom struct {
	Name string
	// Over says how it behaves while each entry stays within a span.
	Over func(engine.Span) Behaviour
	// Curve, if set, is the function of one entry, with its derivatives.
	Curve tape.Curve
	// Term makes its proximal map; that of its negative, if it is concave. A Curve may leave it out.
	Term func() program.Term
	// Step names what that map does, as in "soft thresholding".
	Step string
	// Sides, if set, says that it is the largest of its entries, each times each of these.
	Sides []float64
	// Budget, for a count, makes the projection on the groups of so many entries whose count is at most k.
	Budget func(k int) program.Term

	IsNonconvex bool
	// IsPiecewise marks a curve whose second derivative jumps, which is better split off.
	IsPiecewise bool
	// IsComposite marks a curve that is convex only together with its argument, and so is never split off.
	IsComposite bool
	// IsSpectral marks a function of a matrix's eigenvalues or singular values.
	IsSpectral bool
	// Marks says what its pattern shows, and Marked what a cell that is on means.
	Marks  Marks
	Marked string
}

// A Behaviour is what the rules of disciplined convex programming need to know.
type Behaviour struct {
	Convex, Concave bool
	Rises, Falls    bool // with each entry
	// Nonnegative is said of its value, and NeedsPositive of its argument.
	Nonnegative, NeedsPositive bool
}

// Everywhere is the span of a value of which nothing is known.
var Everywhere = engine.Span{Min: math.Inf(-1), Max: math.Inf(1)}

// Always is the Over of an atom that behaves alike everywhere.
func Always(b Behaviour) func(engine.Span) Behaviour { return func(engine.Span) Behaviour { return b } }

// LikeANorm is the Over of a convex function that grows with the magnitude of each entry.
func LikeANorm(s engine.Span) Behaviour {
	return Behaviour{Convex: true, Nonnegative: true, Rises: s.Min >= 0, Falls: s.Max <= 0}
}

// Marks are what a pattern may show of a term.
type Marks int

// The marks.
const (
	NoMarks        Marks = iota
	NonzeroGroups        // the groups that are not 0
	NonzeroEntries       // the entries that are not
	ActiveGroups         // the groups that the proximal map moves
	ActiveEntries        // the entries that it moves
	Spectrum             // the eigenvalues or singular values that are not 0
)

// An Operation fills Count slots, from First. Entry k of its jth group is row k·Count + j of its argument.
type Operation struct {
	// Atom is nil for a product.
	*Atom
	Argument linear.Affine
	// Smooth is its form on a tape, or nil if it has no derivatives.
	Smooth       *tape.Operation
	First, Count int
	At           syntax.Position
	// Of is the text of its argument, or empty.
	Of string
}

// Size returns that of each group.
func (o *Operation) Size() int { return o.Argument.Rows / o.Count }

// OperationOf returns the place among the operations of the one that fills a slot.
func (b *Builder) OperationOf(slot int) int {
	i, _ := slices.BinarySearchFunc(b.Operations, slot, func(o *Operation, slot int) int {
		return o.First + o.Count - 1 - slot
	})
	return i
}

// IsAffine reports whether a value is, in the unknowns.
func (b *Builder) IsAffine(v Value) bool { return v.Reach() <= b.Unknowns }

// PositiveSumOf reports whether each entry of a value is a sum of positive multiples of an atom's results, and of a
// constant that is not negative. If so, arguments returns those of all the results, in order.
func (b *Builder) PositiveSumOf(atom *Atom, v Value) (arguments func() Value, _ bool) {
	if _, all := v.varying(); !all || len(v.Parts) > 0 || slices.Min(v.Offsets()) < 0 {
		return nil, false
	}
	slots, weights := v.Sparse.Entries()
	for k, slot := range slots {
		if int(slot) < b.Unknowns || weights[k] < 0 || b.Operations[b.OperationOf(int(slot))].Atom != atom {
			return nil, false
		}
	}
	return func() Value {
		var runs []Value
		for rest := slots; len(rest) > 0; {
			o, places := b.Operations[b.OperationOf(int(rest[0]))], []int{}
			for ; len(rest) > 0 && o.First <= int(rest[0]) && int(rest[0]) < o.First+o.Count; rest = rest[1:] {
				places = append(places, int(rest[0])-o.First)
			}
			runs = append(runs, b.Pick(Value{Affine: o.Argument}.Column(), places))
		}
		return b.Stack(runs...)
	}, true
}

// Record returns an operation's results, as a column.
func (b *Builder) Record(o Operation) Value {
	b.Spend(10*float64(o.Count)+2*float64(o.Argument.Rows), 0)
	o.First, o.At = b.Unknowns+b.slots, b.At
	b.Operations, b.slots = append(b.Operations, &o), b.slots+o.Count
	return Value{Affine: linear.Entries(o.First, o.Count).WrittenOut(), Height: o.Count, Width: 1}
}

// Settle returns the operations so far, and counts their results among the unknowns from here on. It then adds some
// more unknowns, and returns the first of those.
func (b *Builder) Settle(more int) (operations []*Operation, first int) {
	b.Spend(float64(more), 0)
	operations, first = b.Operations, b.Unknowns+b.slots
	b.Operations, b.slots, b.Unknowns = nil, 0, first+more
	return operations, first
}

// NewEvaluator returns a function that works the operation out, in a vector of the slots. It is for one goroutine.
func (o *Operation) NewEvaluator() func(slots []float64) {
	argument := make([]float64, max(o.Argument.Rows, o.Count))
	if o.Atom == nil {
		return func(slots []float64) {
			floats.Mul(o.Smooth.A.At(slots[o.First:][:o.Count], slots), o.Smooth.B.At(argument, slots))
		}
	}
	of, group := o.numerically(), make([]float64, o.Size())
	return func(slots []float64) {
		o.Argument.At(argument, slots)
		for j := range o.Count {
			for k := range group {
				group[k] = argument[k*o.Count+j]
			}
			slots[o.First+j] = of(group)
		}
	}
}

// numerically returns the atom as a function of one group.
func (a *Atom) numerically() func(group []float64) float64 {
	var term program.Term
	if a.Term != nil {
		term = a.Term()
	}
	sign := 1.0
	if a.Over(engine.Span{}).Concave {
		sign = -1
	}
	return func(group []float64) float64 {
		if a.Curve != nil {
			// Or else at the edge of its domain.
			if value, _, _ := a.Curve(group[0]); !math.IsNaN(value) || term == nil {
				return value
			}
		}
		return sign * term.Value(group)
	}
}

// Apply returns an atom's value on each column of a matrix, as a row.
func (b *Builder) Apply(atom *Atom, groups Value) Value {
	if !groups.IsConstant() {
		return b.Record(Operation{Atom: atom, Argument: groups.Affine, Count: groups.Width, Of: groups.Source}).
			As(1, groups.Width)
	}
	if atom.IsSpectral {
		b.Spend(0, 100*math.Pow(float64(groups.Len()), 1.5))
	}
	of, group := atom.numerically(), make([]float64, groups.Height)
	return b.Filled(1, groups.Width, func(_, j int) float64 {
		for k := range group {
			group[k] = groups.Offset(k*groups.Width + j)
		}
		return b.defined(of(group), group[0])
	})
}

// ApplyToAll returns an atom's value on all the entries together.
func (b *Builder) ApplyToAll(atom *Atom, v Value) Value {
	group := v.Column()
	group.Source = v.Source
	return b.Apply(atom, group)
}

func (b *Builder) defined(result, argument float64) float64 {
	if !tape.IsFinite(result) && tape.IsFinite(argument) {
		b.Refuse("this is undefined at %g", argument)
	}
	return result
}

// Each returns an atom's value on each entry.
func (b *Builder) Each(atom *Atom, v Value) Value {
	places, all := v.varying()
	switch {
	case all:
		o := Operation{Atom: atom, Argument: v.Affine, Count: v.Len(), Of: v.Source}
		if atom == Square {
			o.Smooth = &tape.Operation{Kind: tape.Square, A: v.Affine}
		} else if atom.Curve != nil {
			o.Smooth = &tape.Operation{Curve: atom.Curve, A: v.Affine}
		}
		return v.With(b.Record(o).Affine)
	case places != nil:
		return b.inTwoParts(v, places, func(places []int) Value { return b.Each(atom, b.Pick(v, places)) })
	case atom.Curve == nil:
		return v.With(b.Apply(atom, v.As(1, v.Len())).Affine)
	}
	b.Spend(0, 100*float64(v.Len()))
	of, entries := atom.numerically(), v.Offsets()
	return v.With(b.Filled(v.Len(), 1,
		func(i, _ int) float64 { return b.defined(of(entries[i:i+1]), entries[i]) }).Affine)
}

// inTwoParts works out some entries, which are in order, apart from the rest.
func (b *Builder) inTwoParts(like Value, places []int, of func(places []int) Value) Value {
	order, others := make([]int, like.Len()), []int{}
	for i, k := 0, 0; i < like.Len(); i++ {
		if k < len(places) && places[k] == i {
			order[i], k = k, k+1
		} else {
			order[i], others = len(places)+len(others), append(others, i)
		}
	}
	return like.With(b.Pick(b.Stack(of(places), of(others)), order).Affine)
}

// Square is the atom u².
var Square = &Atom{
	Name: "square", Over: LikeANorm, Step: "a shrinking",
	Curve: func(u float64) (_, _, _ float64) { return u * u, 2 * u, 2 },
	Term: func() program.Term {
		return program.Entrywise{
			At:     func(v float64) float64 { return v * v },
			Shrink: func(u, step float64) float64 { return u / (1 + 2*step) },
			Slope:  func(_, _, step float64) float64 { return 1 / (1 + 2*step) },
		}
	},
}

// multiply is entry by entry, for two values of one shape.
func (b *Builder) multiply(u, v Value) Value {
	ofU, allOfU := u.varying()
	ofV, allOfV := v.varying()
	switch {
	case u.IsConstant():
		return b.weigh(v, u.Offsets())
	case v.IsConstant():
		return b.weigh(u, v.Offsets())
	case allOfU && allOfV && reflect.DeepEqual(u.Affine, v.Affine):
		return b.Each(Square, u)
	case allOfU && allOfV:
		smooth := &tape.Operation{Kind: tape.Product, A: u.Affine, B: v.Affine}
		return u.With(b.Record(Operation{Smooth: smooth, Count: u.Len()}).Affine)
	case allOfU:
		ofU = ofV
	}
	return b.inTwoParts(u, ofU, func(places []int) Value { return b.multiply(b.Pick(u, places), b.Pick(v, places)) })
}

// weigh multiplies each entry by a constant.
func (b *Builder) weigh(v Value, weights []float64) Value {
	switch {
	case v.IsConstant():
		return v.With(b.Filled(v.Len(), 1, func(i, _ int) float64 { return weights[i] * v.Offset(i) }).Affine)
	case slices.Min(weights) == slices.Max(weights):
		return v.With(b.held(v.Affine.Times(weights[0])))
	}
	return v.With(b.Through(linear.Diagonal(weights), v).Affine)
}
