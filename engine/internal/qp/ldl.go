package qp

import (
	"maps"
	"slices"

	"admmlab/engine/linalg"
)

// ldl factorises symmetric matrices that differ only on their diagonal, as LDLᵀ.
// They must be quasi-definite, so that any order of elimination will do, and the
// one that keeps L sparse can be chosen.
type ldl struct {
	order   []int     // of elimination
	columns [][]entry // of L, below the diagonal, in that order
	rows    [][]place // where each row of L has entries
	given   [][]entry // the matrix, below its diagonal
	pivots  []wide
	work    []wide
}

type entry struct {
	row   int
	value wide
}

type place struct{ column, index int }

// newLDL takes the entries off the diagonal, by row and column. The sparse rows
// from firstConstraint on are eliminated first: that leaves the normal equations,
// which are stable even where a variable has no curvature.
func newLDL(matrix []map[int]float64, firstConstraint int) *ldl {
	n := len(matrix)
	f := &ldl{
		columns: make([][]entry, n), rows: make([][]place, n), given: make([][]entry, n),
		pivots: make([]wide, n), work: make([]wide, n),
	}
	graph := make([]map[int]float64, n)
	for i := range graph {
		graph[i] = maps.Clone(matrix[i])
	}
	f.order = eliminate(graph, firstConstraint)
	position := make([]int, n)
	for k, node := range f.order {
		position[node] = k
	}
	for k, node := range f.order {
		for other := range graph[node] {
			f.given[k] = append(f.given[k], entry{position[other], widened(matrix[node][other])})
		}
		slices.SortFunc(f.given[k], func(a, b entry) int { return a.row - b.row })
		f.columns[k] = slices.Clone(f.given[k])
		for i, e := range f.given[k] {
			f.rows[e.row] = append(f.rows[e.row], place{k, i})
		}
	}
	return f
}

// eliminate finds the minimum-degree ordering, and leaves each node with its neighbours at its elimination.
func eliminate(graph []map[int]float64, firstConstraint int) (order []int) {
	const dense = 50
	left := linalg.Places(len(graph))
	for limit := 0; len(left) > 0; limit++ {
		before := len(order)
		left = slices.DeleteFunc(left, func(node int) bool {
			if degree := len(graph[node]); degree > limit && (node < firstConstraint || degree > dense) {
				return false
			}
			for neighbour := range graph[node] {
				maps.Copy(graph[neighbour], graph[node])
				delete(graph[neighbour], neighbour)
				delete(graph[neighbour], node)
			}
			order = append(order, node)
			return true
		})
		if len(order) > before {
			limit--
		}
	}
	return order
}

func (f *ldl) factorise(diagonal []float64) {
	for k, node := range f.order {
		for _, e := range f.given[k] {
			f.work[e.row] = e.value
		}
		pivot := widened(diagonal[node])
		for _, p := range f.rows[k] {
			column := f.columns[p.column][p.index:]
			weight := column[0].value.times(f.pivots[p.column])
			pivot = pivot.minus(weight.times(column[0].value))
			f.subtract(weight, column[1:])
		}
		f.pivots[k] = pivot
		for i, e := range f.columns[k] {
			f.columns[k][i].value = f.work[e.row].over(pivot)
		}
	}
}

func (f *ldl) subtract(weight wide, column []entry) {
	for _, e := range column {
		f.work[e.row] = f.work[e.row].minus(weight.times(e.value))
	}
}

// solve replaces v by the solution of LDLᵀx = v.
func (f *ldl) solve(v []float64) {
	for k, node := range f.order {
		f.work[k] = widened(v[node])
	}
	for k, column := range f.columns {
		f.subtract(f.work[k], column)
	}
	for k, column := range slices.Backward(f.columns) {
		f.work[k] = f.work[k].over(f.pivots[k])
		for _, e := range column {
			f.work[k] = f.work[k].minus(e.value.times(f.work[e.row]))
		}
		v[f.order[k]] = f.work[k].high
	}
}
