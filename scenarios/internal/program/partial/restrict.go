// Package partial minimises a program over some of its unknowns, with the others held. That is an update of ADMM, a
// proximal map and a projection. It uses a closed form where the program has one.
package partial

import (
	"slices"

	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
)

// A Problem is a program in its free unknowns alone. It is never modified.
type Problem struct {
	whole *program.Program
	// Free are those unknowns, in order.
	Free []int
	// Slices are the places in the whole program of those that depend on them.
	Slices []int
	// Work is about the multiplications in a minimisation.
	Work float64
	// places has the own slot of each of the whole program's, or −1.
	places []int
	// degrees has that of each slot in the free unknowns: 0, 1, 2 or curved.
	degrees []int8
	kept    []int           // the operations that are needed
	springs []linear.Affine // see [Restrict]
	// isQuadratic is said of h and the springs. hasOneHessian says that it is then the same whatever is held.
	isQuadratic, hasOneHessian bool
}

const curved = 3

// Restrict adds to a program a term (weight/2)‖rows − target‖² for each of some springs, whose rows are maps of its
// slots. The weights and the targets are given with each minimisation.
func Restrict(whole *program.Program, free []int, springs ...linear.Affine) *Problem {
	p := &Problem{whole: whole, Free: free, springs: springs, degrees: make([]int8, whole.Slots())}
	p.places = slices.Repeat([]int{-1}, whole.Slots())
	for own, j := range free {
		p.places[j], p.degrees[j] = own, 1
	}
	for _, o := range whole.Operations {
		degree := 2 * p.degreeOf(o.A)
		if o.Kind == tape.Product {
			degree = p.degreeOf(o.A) + p.degreeOf(o.B)
		} else if o.Kind == tape.Curved && degree > 0 {
			degree = curved
		}
		copy(p.degrees[o.First:], slices.Repeat([]int8{min(degree, curved)}, o.A.Rows))
	}
	for k, s := range whole.Slices {
		if p.degreeOf(s.Affine) > 0 {
			p.Slices = append(p.Slices, k)
		}
	}
	p.keepOperations()
	p.Work = p.estimateWork()
	return p
}

// Depends reports whether a map of a program's slots does, on some of its unknowns.
func Depends(whole *program.Program, unknowns []int, a linear.Affine) bool {
	return Restrict(whole, unknowns).degreeOf(a) > 0
}

// eachSlot visits those that a map may use.
func eachSlot(a linear.Affine, visit func(slot int)) {
	for _, part := range a.Parts {
		for k := range part.Cols(a.Rows) {
			visit(part.First + k)
		}
	}
	if a.Sparse != nil {
		slots, _ := a.Sparse.Entries()
		for _, slot := range slots {
			visit(int(slot))
		}
	}
}

func (p *Problem) degreeOf(a linear.Affine) (degree int8) {
	eachSlot(a, func(slot int) { degree = max(degree, p.degrees[slot]) })
	return degree
}

// objective returns h without the terms that the free unknowns have no part in.
func (p *Problem) objective() linear.Affine {
	return p.whole.Smooth.Linear().WrittenOut().Renumbered(func(slot int) int {
		if p.degrees[slot] == 0 {
			return -1
		}
		return slot
	})
}

// keepOperations gives places to those that are needed.
func (p *Problem) keepOperations() {
	isNeeded := make([]bool, len(p.places))
	need := func(slot int) { isNeeded[slot] = true }
	eachSlot(p.objective(), need)
	p.isQuadratic, p.hasOneHessian = p.degreeOf(p.objective()) <= 2, true
	for _, rows := range p.springs {
		eachSlot(rows, need)
		p.isQuadratic = p.isQuadratic && p.degreeOf(rows) <= 1
		p.hasOneHessian = p.hasOneHessian && p.isDirect(rows)
	}
	for _, k := range p.Slices {
		eachSlot(p.whole.Slices[k].Affine, need)
	}
	for i, o := range slices.Backward(p.whole.Operations) {
		if slices.Contains(isNeeded[o.First:][:o.A.Rows], true) {
			eachSlot(o.A, need)
			eachSlot(o.B, need)
			p.kept = append(p.kept, i)
			p.hasOneHessian = p.hasOneHessian && (p.degrees[o.First] < 2 || p.isDirect(o.A) && p.isDirect(o.B))
		}
	}
	slices.Reverse(p.kept)
	next := len(p.Free)
	for _, i := range p.kept {
		for o, k := p.whole.Operations[i], 0; k < o.A.Rows; k++ {
			p.places[o.First+k], next = next, next+1
		}
	}
}

// isDirect reports whether a map takes the free unknowns themselves, and through no operation.
func (p *Problem) isDirect(a linear.Affine) bool {
	isDirect := true
	eachSlot(a, func(slot int) { isDirect = isDirect && (slot < p.whole.Unknowns || p.degrees[slot] == 0) })
	return isDirect
}

// A share is what the held unknowns and the constant add to a map's rows.
type share struct {
	of     linear.Affine // the whole program's unknowns
	values []float64     // which are the constant of the map of the own slots
}

// divide returns a map of the own slots, whose constant the share sets.
func (p *Problem) divide(a linear.Affine) (linear.Affine, share) {
	isFree := func(part linear.Part) (all, none bool) {
		count, places := part.Cols(a.Rows), p.places[part.First:]
		return places[0] >= 0 && places[count-1]-places[0] == count-1, slices.Max(places[:count]) < 0
	}
	if slices.ContainsFunc(a.Parts, func(part linear.Part) bool { all, none := isFree(part); return !all && !none }) {
		a = a.WrittenOut()
	}
	own, held := a.Renumbered(func(slot int) int { return p.places[slot] }), a.Renumbered(func(slot int) int {
		if p.places[slot] >= 0 {
			return -1
		}
		return slot
	})
	own.Parts, held.Parts, own.Constant = nil, nil, make([]float64, a.Rows)
	for _, part := range a.Parts {
		if all, _ := isFree(part); all {
			part.First = p.places[part.First]
			own.Parts = append(own.Parts, part)
		} else {
			held.Parts = append(held.Parts, part)
		}
	}
	return own, share{held, own.Constant}
}

// ownRows leaves out the intervals in which the free unknowns have no part.
func (p *Problem) ownRows(s *program.Slice) *program.Slice {
	if s.Kind != program.Intervals {
		return s
	}
	var w linear.Writer
	var lower, upper, offsets []float64
	for i, rows := 0, s.Written(); i < s.Rows; i++ {
		if slots, _ := rows.Row(i); slices.ContainsFunc(slots, func(slot int32) bool { return p.degrees[slot] > 0 }) {
			w.AddRow(1, rows, i)
			w.EndRow()
			lower, upper, offsets = append(lower, s.Lower[i]), append(upper, s.Upper[i]), append(offsets, s.Offset(i))
		}
	}
	return program.NewIntervals(linear.OfSparse(w.Sparse()).Plus(linear.Constants(offsets...)), lower, upper)
}

func (p *Problem) estimateWork() float64 {
	n, sweep := float64(len(p.Free)), float64(p.whole.Work())
	if p.isQuadratic && p.hasOneHessian && len(p.Slices) <= 1 {
		return min(4*sweep+min(n*n, 100*sweep), mostWork)
	}
	return min(1000*sweep, mostWork)
}
