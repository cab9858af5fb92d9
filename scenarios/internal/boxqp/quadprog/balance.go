package quadprog

import (
	"cmp"
	"context"
	"math"
	"slices"

	"admmlab/engine/linalg"

	"gonum.org/v1/gonum/floats"
)

// This file chooses a unit for each variable, up to a common factor.

const (
	geometricSweeps = 60
	ruizSweeps      = 10
)

// balance returns units in which the entries of Q and of A's rows are of like size.
func (p *Problem) balance(ctx context.Context) []float64 {
	units := p.balanceLogarithms(ctx)
	for sweep := 0; sweep < ruizSweeps && ctx.Err() == nil; sweep++ {
		p.balanceMaxima(units)
	}
	return units
}

// An entry is a nonzero of A, with the logarithm of its size.
type entry struct {
	column int
	log    float64
}

// significant returns a row's entries, but for those that may be rounding errors.
func significant(row []float64) (entries []entry) {
	noise := 1e-14 * linalg.Largest(row)
	for j, value := range row {
		if math.Abs(value) > noise {
			entries = append(entries, entry{j, math.Log(math.Abs(value))})
		}
	}
	return entries
}

// balanceLogarithms brings the nonzeros of A and the diagonal of Q nearest to 1, by least squares on their
// logarithms, after Curtis and Reid. Unlike a balance of maxima, that undoes any choice of units.
func (p *Problem) balanceLogarithms(ctx context.Context) []float64 {
	rows := make([][]entry, len(p.B))
	for i := range rows {
		rows[i] = significant(p.A.RawRowView(i))
	}
	wanted, votes, typical := p.curvatureUnits()
	logs := slices.Repeat([]float64{typical}, len(p.R))
	for sweep := 0; sweep < geometricSweeps && ctx.Err() == nil; sweep++ {
		sums, counts := slices.Clone(wanted), slices.Clone(votes)
		for _, row := range rows {
			mean := 0.0
			for _, e := range row {
				mean += (e.log + logs[e.column]) / float64(len(row))
			}
			for _, e := range row {
				sums[e.column] += mean - e.log
				counts[e.column]++
			}
		}
		for j, count := range counts {
			if count > 0 {
				logs[j] = sums[j] / count
			}
		}
	}
	for j, value := range logs {
		logs[j] = math.Exp(value)
	}
	return logs
}

// curvatureUnits returns the logarithm of the unit that gives each variable a curvature of 1, a vote for each that
// has any curvature, and the mean of those logarithms.
func (p *Problem) curvatureUnits() (logs, votes []float64, mean float64) {
	logs, votes = make([]float64, len(p.R)), make([]float64, len(p.R))
	for j := range logs {
		if curvature := cmp.Or(math.Abs(p.Q.At(j, j)), linalg.Largest(p.Q.RawRowView(j))); curvature > 0 {
			logs[j], votes[j] = -math.Log(curvature)/2, 1
		}
	}
	return logs, votes, share(floats.Sum(logs), floats.Sum(votes))
}

// balanceMaxima is a sweep of Ruiz's equilibration: it moves the largest entry of each column of [Q; A] towards 1,
// once that of Q and of each row of A is 1.
func (p *Problem) balanceMaxima(units []float64) {
	peaks, row := make([]float64, len(units)), make([]float64, len(units))
	for j, unit := range units {
		peaks[j] = unit * linalg.Largest(floats.MulTo(row, p.Q.RawRowView(j), units))
	}
	floats.Scale(1/cmp.Or(linalg.Largest(peaks), 1), peaks)
	for i := range p.B {
		peak := linalg.Largest(floats.MulTo(row, p.A.RawRowView(i), units))
		for j, value := range row {
			peaks[j] = max(peaks[j], share(math.Abs(value), peak))
		}
	}
	for j, peak := range peaks {
		units[j] /= math.Sqrt(cmp.Or(peak, 1))
	}
}
