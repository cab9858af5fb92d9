// A local search among the subsets of k columns: refit on one, and swap a column while that helps.

package cardinality

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/engine/prox"
	"admmlab/scenarios/experiment"
)

// A subsetFitter minimises an objective over a few columns. It is for the use of one goroutine.
type subsetFitter interface {
	// fit may begin from start, which has a weight for each column of the support.
	fit(ctx context.Context, support []int, start []float64, aim fitAim) subsetFit
	// slopes returns a multiple of a subgradient at a fit, for every column.
	slopes(subsetFit) []float64
	value(x []float64) float64
	floor() float64 // of the objective's size; see relativeGap
	ridge() float64
	// gradientStep returns the length of a safe step against those slopes, or 0 if none is known.
	gradientStep() float64
}

type subsetFit struct {
	support          []int
	weights          []float64
	objective, bound float64
	dual             []float64
	work             float64 // in multiplications
}

// A fitAim says when a fit may stop: within a relative gap, or once it cannot get below a rival.
type fitAim struct{ gap, rival float64 }

func (a fitAim) isMet(fit subsetFit) bool {
	return fit.objective-fit.bound <= a.gap*fit.objective || fit.bound >= a.rival
}

var (
	fullFit  = fitAim{1e-7, math.Inf(1)}
	roughFit = fitAim{1e-2, math.Inf(1)} // is enough to rank the other columns by
)

// dependent is the share of a column's length below which what the others leave of it is taken for rounding.
const dependent = 1e-13

// The most multiplications that swapping may take, after a run and from each other start.
const swapWork, restartWork = 2e9, 1e9

// subsetSearch is the supportProblem of the scenarios that choose columns.
type subsetSearch struct {
	subsetFitter
	design   linalg.Design
	squares  []float64 // the squared length of each column
	counted  int       // the columns after these are in every support
	budget   int
	workLeft float64
}

// searchSubsets gives a description its check, its finishing and its other starts.
func searchSubsets(
	d *experiment.Description, problem *mpec.Problem, design linalg.Design, fitter func(engine.Settings) subsetFitter,
) {
	squares := design.Squares()
	counted := len(squares) - problem.Free
	finishOnSupport(d, problem, func(s engine.Settings) supportProblem {
		return &subsetSearch{fitter(s), design, squares, counted, min(problem.Weigh(s).Budget, counted), swapWork}
	})
}

func (s *subsetSearch) nonzeros(x []float64) []int { return linalg.Support(x[:s.counted]) }

func (s *subsetSearch) excess(x []float64) float64 { return shareOver(len(s.nonzeros(x)), s.budget) }

func (s *subsetSearch) refit(ctx context.Context, x []float64) refitted {
	best, bound := s.settle(ctx, s.nonzeros(x), x)
	return refitted{s.point(best), bound}
}

func (s *subsetSearch) swap(ctx context.Context, x []float64) []float64 {
	best, _ := s.fill(ctx, s.nonzeros(x), x)
	return s.point(s.descend(ctx, best))
}

// restart begins from no columns the first time, which is forward selection, and after that from random ones.
func (s *subsetSearch) restart(ctx context.Context, start int) []float64 {
	s.workLeft = restartWork
	var chosen []int
	if start > 1 {
		chosen = rand.New(rand.NewPCG(uint64(start), 0)).Perm(s.counted)[:(s.budget+1)/2]
	}
	best, _ := s.fill(ctx, chosen, make([]float64, len(s.squares)))
	return s.point(s.descend(ctx, best))
}

func (s *subsetSearch) point(fit subsetFit) []float64 {
	x := make([]float64, len(s.squares))
	for i, j := range fit.support {
		x[j] = fit.weights[i]
	}
	return x
}

// fitOn fits the chosen columns and the free ones, which come last in the support.
func (s *subsetSearch) fitOn(ctx context.Context, chosen []int, from []float64, aim fitAim) subsetFit {
	support := slices.Clone(chosen)
	for j := s.counted; j < len(s.squares); j++ {
		support = append(support, j)
	}
	fit := s.fit(ctx, support, linalg.Pick(from, support), aim)
	s.workLeft -= fit.work
	return fit
}

func (s *subsetSearch) chosen(fit subsetFit) []int {
	return slices.Clone(fit.support[:len(fit.support)-len(s.squares)+s.counted])
}

// toBeat is the objective that counts as lower than a fit's, beyond the accuracy of fitting.
func (s *subsetSearch) toBeat(fit subsetFit) float64 {
	return fit.objective - 10*fullFit.gap*(fit.objective+s.floor())
}

// fill fits the chosen columns, and adds the most promising until the budget is spent. It returns the last fit
// that gained by that, and the bound on the widest support.
func (s *subsetSearch) fill(ctx context.Context, chosen []int, from []float64) (best subsetFit, bound float64) {
	best = s.fitOn(ctx, chosen, from, fullFit)
	fit := best
	for len(chosen) < s.budget && ctx.Err() == nil {
		batch := 1 + (s.budget-len(chosen))/10 // so that a large budget takes few fits
		chosen = append(chosen, s.ranked(fit)[:batch]...)
		fit = s.fitOn(ctx, chosen, s.point(fit), fullFit)
		if fit.objective < s.toBeat(best) {
			best = fit
		}
	}
	return best, fit.bound
}

// settle fills a support, and then changes it for as long as a projected gradient step would, and gains by it.
// That is Beck and Eldar's L-stationarity. Without it, the best weights on any k columns at all would pass.
func (s *subsetSearch) settle(ctx context.Context, chosen []int, from []float64) (best subsetFit, bound float64) {
	best, bound = s.fill(ctx, chosen, from)
	for step := 0; step < s.counted && s.gradientStep() > 0 && ctx.Err() == nil; step++ {
		x, kept := s.point(best), make([]float64, s.counted)
		moved := linalg.AddScaledTo(make([]float64, len(x)), x, -s.gradientStep(), s.slopes(best))
		prox.Sparse(s.budget).Prox(kept, moved[:s.counted], 1)
		if slices.Equal(s.nonzeros(kept), s.nonzeros(x)) {
			break
		}
		next, nextBound := s.fill(ctx, s.nonzeros(kept), x)
		if !(next.objective < s.toBeat(best)) {
			break
		}
		best, bound = next, min(bound, nextBound)
	}
	return best, bound
}

// ranked returns the columns outside a fit, the most promising first: by the slope along each, for the length of
// it that the fit's own columns do not explain.
func (s *subsetSearch) ranked(fit subsetFit) []int {
	p, n := s.design.Dims()
	unexplained, along := slices.Clone(s.squares), make([]float64, n)
	for _, q := range linalg.BasisOf(columnsOf(s.design, fit.support), dependent).Q {
		s.design.ApplyTranspose(along, q)
		for j, part := range along {
			unexplained[j] -= part * part
		}
	}
	s.workLeft -= float64((s.design.Work()+p*len(fit.support))*(len(fit.support)+2) + n*10*termWork)
	promise := s.slopes(fit)
	for j, slope := range promise {
		promise[j] = slope * slope / (max(unexplained[j], 1e-12*s.squares[j]) + s.ridge())
	}
	others := otherThan(fit.support, n)
	slices.SortStableFunc(others, func(i, j int) int { return cmp.Compare(promise[j], promise[i]) })
	return others
}

// descend swaps while that helps and there is work left. It tries the most promising columns first, and looks
// further down the ranking only when those have failed in every place.
func (s *subsetSearch) descend(ctx context.Context, best subsetFit) subsetFit {
	for from, to := 0, 2; from < s.counted && s.mayGoOn(ctx); {
		before := best.objective
		for _, j := range s.chosen(best) {
			best = s.replace(ctx, best, j, from, to)
		}
		from, to = to, 4*to
		if best.objective < before {
			from, to = 0, 2
		}
	}
	// A swap may have given a use to budget that had none.
	best, _ = s.settle(ctx, s.chosen(best), s.point(best))
	return best
}

func (s *subsetSearch) mayGoOn(ctx context.Context) bool { return s.workLeft > 0 && ctx.Err() == nil }

// replace tries a part of the ranking in the place of one column, and returns the best fit.
func (s *subsetSearch) replace(ctx context.Context, best subsetFit, out, from, to int) subsetFit {
	if !s.mayGoOn(ctx) {
		return best
	}
	isOut := func(j int) bool { return j == out }
	kept := slices.DeleteFunc(s.chosen(best), isOut)
	without := s.fitOn(ctx, kept, s.point(best), roughFit)
	others, start := slices.DeleteFunc(s.ranked(without), isOut), s.point(without)
	for rank := from; rank < min(to, len(others)) && s.mayGoOn(ctx); rank++ {
		aim := fitAim{fullFit.gap, s.toBeat(best)}
		if fit := s.fitOn(ctx, append(kept, others[rank]), start, aim); fit.objective < aim.rival {
			best = fit
		}
	}
	return best
}

func columnsOf(m linalg.Design, places []int) [][]float64 {
	columns := make([][]float64, len(places))
	for i, j := range places {
		columns[i] = m.Column(j)
	}
	return columns
}
