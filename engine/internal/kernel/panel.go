package kernel

import "slices"

// A Panel is some columns of an image, row by row. Its operations run along pairs of rows. The rows are short, so
// each takes a whole list of pairs at a call.
type Panel struct {
	Values, Scratch []float64 // only Multiply needs the scratch
	Cols, Stride    int
}

// A Pair is two rows of a panel, u and v, with the factors for mixing them.
type Pair struct {
	U, V int
	A, B float64
}

// Pairs is a list of them. The zero value is empty.
type Pairs struct {
	list    []Pair
	lastRow uint
}

// Append adds a pair at the end.
func (p *Pairs) Append(pair Pair) {
	p.list, p.lastRow = append(p.list, pair), max(p.lastRow, uint(pair.U), uint(pair.V))
}

// Reversed returns the pairs from last to first, each as a function changes it.
func (p *Pairs) Reversed(change func(Pair) Pair) (reversed Pairs) {
	for _, pair := range slices.Backward(p.list) {
		reversed.Append(change(pair))
	}
	return reversed
}

// Row returns row i.
func (p *Panel) Row(i int) []float64 { return p.Values[i*p.Stride:][:p.Cols] }

// Mix sets each pair in turn to (u + a·v, b·(u − a·v)).
func (p *Panel) Mix(pairs *Pairs) {
	done, list := p.vectorPart(pairs), pairs.list
	if done > 0 {
		mixPairsAVX(&p.Values[0], p.Stride, done, list)
	}
	for k := 0; done < p.Cols && k < len(list); k++ {
		u, v, a, b := p.Row(list[k].U), p.Row(list[k].V), list[k].A, list[k].B
		for i := done; i < len(u); i++ {
			u[i], v[i] = u[i]+a*v[i], b*(u[i]-a*v[i])
		}
	}
}

// Add adds v to u, for each pair in turn.
func (p *Panel) Add(pairs *Pairs) {
	done, list := p.vectorPart(pairs), pairs.list
	if done > 0 {
		addPairsAVX(&p.Values[0], p.Stride, done, list)
	}
	for k := 0; done < p.Cols && k < len(list); k++ {
		AddScaled(p.Row(list[k].U)[done:], 1, p.Row(list[k].V)[done:])
	}
}

// vectorPart returns how many columns the vector kernels take. It checks the rows, which those do not.
func (p *Panel) vectorPart(pairs *Pairs) int {
	if len(pairs.list) == 0 {
		return 0
	}
	return vectorPart(len(p.Row(int(pairs.lastRow))))
}
