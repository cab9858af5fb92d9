// A fill-reducing order, by approximate minimum degree, after Amestoy, Davis and Duff. Eliminating a node joins its
// neighbours into a clique. The clique is kept as a list of its members, so the graph never grows.

package sparse

import (
	"context"
	"math"
	"slices"
)

type elimination struct {
	neighbours [][]int // of a node, apart from those that it shares a clique with
	cliques    [][]int // that a node is in, each named by the node whose elimination made it
	members    [][]int // of a clique; nil once a larger one has absorbed it
	gone       []bool
	degree     []int
	byDegree   [][]int // the nodes that have had each degree; some have since moved on
	least      int     // no node has a lower degree

	// fellows counts the others in each node's latest clique. Every such pair will be an entry of the factor.
	fellows    []int
	allFellows int

	// For the present pivot: which nodes are in its clique, and how many members of each other clique are not.
	joinedAt, countedAt, outside []int
}

// minimumDegree returns the nodes of a graph in the order to eliminate them. It uses up its argument.
// It gives up as soon as the factor is sure to be past the limit.
func minimumDegree(ctx context.Context, neighbours [][]int) (order []int, _ error) {
	n := len(neighbours)
	e := elimination{
		neighbours: neighbours, cliques: make([][]int, n), members: make([][]int, n), gone: make([]bool, n),
		degree: make([]int, n), byDegree: make([][]int, n+1), fellows: make([]int, n),
		joinedAt: slices.Repeat([]int{-1}, n), countedAt: slices.Repeat([]int{-1}, n), outside: make([]int, n),
	}
	var crowded []int // these would come last anyway, and would slow every step before that
	for node := n - 1; node >= 0; node-- {
		if len(neighbours[node]) > 16+int(10*math.Sqrt(float64(n))) {
			crowded, e.gone[node] = append(crowded, node), true
		} else {
			e.setDegree(node, len(neighbours[node]))
		}
	}
	for left, fill := n-len(crowded), 0; left > 0; left-- {
		pivot := e.takeLeast()
		order = append(order, pivot)
		e.eliminate(pivot, left-1)
		if fill += len(e.members[pivot]); fill+e.allFellows/2 > maxFill {
			return nil, errTooFull
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return append(order, crowded...), nil
}

func (e *elimination) setDegree(node, degree int) {
	e.degree[node], e.least = degree, min(e.least, degree)
	e.byDegree[degree] = append(e.byDegree[degree], node)
}

func (e *elimination) takeLeast() int {
	for {
		nodes := e.byDegree[e.least]
		if len(nodes) == 0 {
			e.least++
			continue
		}
		node := nodes[len(nodes)-1]
		e.byDegree[e.least] = nodes[:len(nodes)-1]
		if !e.gone[node] && e.degree[node] == e.least {
			return node
		}
	}
}

func (e *elimination) eliminate(pivot, left int) {
	clique := e.joinNeighbours(pivot)
	e.allFellows -= e.fellows[pivot]
	for _, node := range clique {
		e.allFellows += len(clique) - 1 - e.fellows[node]
		e.fellows[node] = len(clique) - 1
		for _, c := range e.cliques[node] {
			if e.countedAt[c] != pivot {
				e.countedAt[c], e.outside[c] = pivot, len(e.members[c])
			}
			e.outside[c]--
		}
	}
	for _, node := range clique {
		e.neighbours[node] = slices.DeleteFunc(e.neighbours[node], func(other int) bool {
			return e.gone[other] || e.joinedAt[other] == pivot
		})
		e.cliques[node] = slices.DeleteFunc(e.cliques[node], func(c int) bool { return e.outside[c] <= 0 })
		degree := len(e.neighbours[node]) + len(clique) - 1
		for _, c := range e.cliques[node] {
			degree += e.outside[c]
		}
		e.cliques[node] = append(e.cliques[node], pivot)
		e.setDegree(node, min(degree, left))
	}
}

// joinNeighbours makes the pivot's clique, which absorbs those that the pivot was in.
func (e *elimination) joinNeighbours(pivot int) (clique []int) {
	e.gone[pivot] = true
	join := func(nodes []int) {
		for _, node := range nodes {
			if !e.gone[node] && e.joinedAt[node] != pivot {
				clique, e.joinedAt[node] = append(clique, node), pivot
			}
		}
	}
	join(e.neighbours[pivot])
	for _, c := range e.cliques[pivot] {
		join(e.members[c])
		e.members[c] = nil
	}
	e.members[pivot] = clique
	return clique
}
