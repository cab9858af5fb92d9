package linalg

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
)

// maxEntry keeps the squares and sums of a problem's data finite.
const maxEntry = 1e100

// CheckMatrix returns an error that names the first unusable entry of a, counting from 1.
func CheckMatrix(name string, a *mat.Dense) error {
	if a == nil || a.IsEmpty() {
		return fmt.Errorf("%s is empty", name)
	}
	rows, _ := a.Dims()
	for i := range rows {
		for j, value := range a.RawRowView(i) {
			if !usable(value) {
				return CheckEntry(name, i, j, value)
			}
		}
	}
	return nil
}

// CheckEntry returns an error unless the value at a row and a column, counted from 0, is usable.
func CheckEntry(name string, row, col int, value float64) error {
	if usable(value) {
		return nil
	}
	return fmt.Errorf("%s, row %d, column %d: %w", name, row+1, col+1, unusable(value))
}

// CheckVector returns an error unless v has n entries, all of them usable.
func CheckVector(name string, v []float64, n int) error {
	if len(v) != n {
		return fmt.Errorf("%s has %d entries where %d are needed", name, len(v), n)
	}
	for i, value := range v {
		if !usable(value) {
			return fmt.Errorf("%s, entry %d: %w", name, i+1, unusable(value))
		}
	}
	return nil
}

// CheckSystem checks a matrix, and a vector with an entry for each of its rows.
func CheckSystem(matrixName string, a *mat.Dense, vectorName string, b []float64) error {
	if err := CheckMatrix(matrixName, a); err != nil {
		return err
	}
	rows, _ := a.Dims()
	return CheckVector(vectorName, b, rows)
}

// CheckSymmetric returns an error unless a equals its transpose, up to rounding.
func CheckSymmetric(name string, a *mat.Dense) error {
	rows, cols := a.Dims()
	if rows != cols {
		return fmt.Errorf("%s must be square, not %d×%d", name, rows, cols)
	}
	slack := 1e-10 * max(mat.Max(a), -mat.Min(a))
	for i := range rows {
		for j := range i {
			if math.Abs(a.At(i, j)-a.At(j, i)) > slack {
				return fmt.Errorf("%s must be symmetric, but row %d, column %d holds %g and its mirror image %g",
					name, i+1, j+1, a.At(i, j), a.At(j, i))
			}
		}
	}
	return nil
}

func usable(value float64) bool { return math.Abs(value) <= maxEntry }

func unusable(value float64) error {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return fmt.Errorf("%g is not a finite number", value)
	}
	return fmt.Errorf("%g is too large to square; rescale the data to within ±%g", value, maxEntry)
}
