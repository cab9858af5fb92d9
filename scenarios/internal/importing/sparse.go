package importing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/experiment"
)

// This file standardises sparse columns. They are scaled here, but their means stay in them, since taking those
// out would fill them in. The problem's design does that as it multiplies.

// A sparseColumn has variance 1.
type sparseColumn struct {
	rows   []int
	values []float64
	mean   float64
}

// sparseFeatures is features for a table's sparse columns. It returns a table of entries.
func (s *standardiser) sparseFeatures(t *datafile.Table, size float64, target []float64) (*mat.Dense, error) {
	m, err := sparse.FromTable(t.Sparse.Entries)
	if err != nil {
		return nil, err
	}
	p, placeOf := len(s.kept), slices.Repeat([]int{-1}, m.Rows)
	for place, row := range s.kept {
		placeOf[row] = place
	}
	var kept []sparseColumn
	entries, probe := make([]sparse.Entry, 0, m.Count()), newProbe(p)
	for col := range m.Cols {
		c := keptPart(m, col, placeOf)
		scale, varies := c.standardise(p)
		scale.Name = t.Sparse.Name(col)
		if !varies {
			s.noteConstant(scale.Name)
			continue
		}
		if s.isCopy(scale.Name, 1e4*c.dot(probe), func(i int) float64 { return c.overlap(kept[i], p) }) {
			continue
		}
		for k, row := range c.rows {
			entries = append(entries, sparse.Entry{Row: row, Col: len(kept), Value: c.values[k] / size})
		}
		kept = append(kept, c)
		s.keep(scale, size, isFullOverlap(c.dot(target), p))
	}
	if err := s.endFeatures(); err != nil {
		return nil, err
	}
	return sparse.New(p, len(kept), entries).Table(), nil
}

// keptPart returns a copy of a column without the rows whose place is −1.
func keptPart(m *sparse.Matrix, col int, placeOf []int) (c sparseColumn) {
	rows, values := m.Column(col)
	for k, row := range rows {
		if placeOf[row] >= 0 {
			c.rows, c.values = append(c.rows, placeOf[row]), append(c.values, values[k])
		}
	}
	return c
}

// standardise scales a column of p rows, unless it is constant.
func (c *sparseColumn) standardise(p int) (scale experiment.Scale, varies bool) {
	largest := linalg.Largest(c.values) // dividing by it first keeps the squares finite
	for k := range c.values {
		c.values[k] /= largest
	}
	mean := floats.Sum(c.values) / float64(p)
	squares := float64(p-len(c.values)) * mean * mean
	for _, value := range c.values {
		squares += (value - mean) * (value - mean)
	}
	deviation := math.Sqrt(squares / float64(p))
	if !(deviation > 1e-15) {
		return scale, false
	}
	c.mean = mean / deviation
	if len(c.values) == p { // it has no zeros to lose, and a mean far above its deviation would cost digits later
		floats.AddConst(-mean, c.values)
		c.mean = 0
	}
	floats.Scale(1/deviation, c.values)
	return experiment.Scale{Mean: largest * mean, Size: largest * deviation}, true
}

// dot returns the product with a vector of mean 0, to which the column's own mean makes no difference.
func (c *sparseColumn) dot(v []float64) (sum float64) {
	for k, row := range c.rows {
		sum += c.values[k] * v[row]
	}
	return sum
}

// overlap returns the product of two columns of p rows, once they are centred.
func (c *sparseColumn) overlap(other sparseColumn, p int) float64 {
	sum := -float64(p) * c.mean * other.mean
	for k, row := range c.rows {
		if place, shared := slices.BinarySearch(other.rows, row); shared {
			sum += c.values[k] * other.values[place]
		}
	}
	return sum
}

// newProbe returns an irregular vector of mean 0 and length 1.
func newProbe(p int) []float64 {
	probe := make([]float64, p)
	for i := range probe {
		probe[i] = math.Sin(float64(i) * float64(i+1))
	}
	floats.AddConst(-floats.Sum(probe)/float64(p), probe)
	return linalg.Unit(probe)
}
