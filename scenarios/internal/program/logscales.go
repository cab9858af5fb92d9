package program

import (
	"math"
	"slices"

	"admmlab/scenarios/internal/program/linear"
)

// logScales finds scales of columns by Curtis and Reid, "On the Automatic Scaling of Matrices for Gaussian
// Elimination": those that bring the logarithms of the entries nearest to 0. Unlike lengths, that
// undoes any change of units.
type logScales struct {
	entries []logEntry
	groups  int // of rows that share a scale
}

type logEntry struct {
	group, column int32
	logarithm     float64
}

func (l *logScales) add(column int, value float64) {
	if isUsable(value * value) {
		l.entries = append(l.entries, logEntry{int32(l.groups), int32(column), math.Log(math.Abs(value))})
	}
}

// addRows leaves out those of one entry, unless the rows share a scale.
func (l *logScales) addRows(rows *linear.Sparse, shareAScale bool) {
	count, _ := rows.Dims()
	for i := range count {
		if columns, _ := rows.Row(i); shareAScale || len(columns) > 1 {
			rows.EachInRow(i, l.add)
		}
		if !shareAScale || i == count-1 {
			l.groups++
		}
	}
}

// addRow takes one that is given whole, raised to a power.
func (l *logScales) addRow(values []float64, power float64) {
	for j, value := range values {
		l.add(j, math.Pow(math.Abs(value), power))
	}
	l.groups++
}

// improve sets the scales, unless the entries are already of like sizes.
func (l *logScales) improve(scales []float64) {
	const alike, mostRounds, settled = 3, 100, 0.03
	ofGroups, ofColumns := make([]float64, l.groups), make([]float64, len(scales))
	for round := range mostRounds {
		l.fit(ofGroups, ofColumns, func(e logEntry) (own, other int32) { return e.group, e.column })
		change := l.fit(ofColumns, ofGroups, func(e logEntry) (own, other int32) { return e.column, e.group })
		if round == 0 && slices.Max(ofColumns)-slices.Min(ofColumns) < alike {
			return
		}
		if change < settled {
			break
		}
	}
	for j, logarithm := range ofColumns {
		scales[j] = math.Exp(logarithm)
	}
}

// fit gives one side its best logarithms, with the other held, and returns the largest change.
func (l *logScales) fit(own, other []float64, places func(logEntry) (own, other int32)) (change float64) {
	sums, counts := make([]float64, len(own)), make([]float64, len(own))
	for _, e := range l.entries {
		i, k := places(e)
		sums[i], counts[i] = sums[i]-e.logarithm-other[k], counts[i]+1
	}
	for i, sum := range sums {
		best := sum / max(counts[i], 1)
		change, own[i] = max(change, math.Abs(best-own[i])), best
	}
	return change
}
