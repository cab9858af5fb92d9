package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"math"
	"regexp"
	"slices"
	"strings"

	"admmlab/engine/sparse"

	"gonum.org/v1/gonum/mat"
)

// fieldsOf yields the words of each line that has any before a comment, with its number.
func fieldsOf(text []byte, comment string) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		number := 0
		for line := range bytes.Lines(text) {
			number++
			line, _, _ = bytes.Cut(line, []byte(comment))
			if fields := strings.Fields(string(line)); len(fields) > 0 && !yield(number, fields) {
				return
			}
		}
	}
}

// A market is a Matrix Market file in the course of being read.
type market struct {
	coordinates, pattern bool
	mirror               float64 // what an entry is worth across the diagonal: 1, −1, or 0 for none

	rows, cols int
	dense      *mat.Dense     // of an array
	entries    []sparse.Entry // of coordinates
	left       int            // entries
	row, col   int            // of an array's next entry
}

// marketBanner allows for printf, which makes one percent sign of two.
var marketBanner = regexp.MustCompile(`(?i)\A\s*%+ ?MatrixMarket`)

func (f *File) parseMarket(text []byte) error {
	first, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	banner := strings.Fields(strings.ToLower(strings.TrimLeft(string(first), "% ")))
	if len(banner) != 5 || banner[1] != "matrix" || !slices.Contains([]string{"coordinate", "array"}, banner[2]) ||
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, banner[3]) ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric"}, banner[4]) {
		return fmt.Errorf("line 1: only real matrices can be read, not %.70q", first)
	}
	m := market{coordinates: banner[2] == "coordinate", pattern: banner[3] == "pattern"}
	m.mirror = map[string]float64{"symmetric": 1, "skew-symmetric": -1}[banner[4]]
	for line, fields := range fieldsOf(text, "%") {
		numbers := make([]float64, len(fields))
		for i, field := range fields {
			numbers[i] = read(field).point
			if math.IsNaN(numbers[i]) {
				return fmt.Errorf("line %d: %.30q is not a number", line, field)
			}
		}
		take := m.add
		if m.rows == 0 {
			take = func(size []float64) error { return m.begin(f, size) }
		}
		if err := take(numbers); err != nil {
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
	if m.rows == 0 || m.left > 0 {
		return fmt.Errorf("the file was cut short, with %d entries still to come", max(m.left, 1))
	}
	if m.coordinates {
		return f.addSparse(f.stem(), sparse.New(m.rows, m.cols, m.entries))
	}
	f.Kind, f.Arrays = Numeric, []Array{{f.stem(), m.dense}}
	return nil
}

func (m *market) begin(f *File, size []float64) error {
	if len(size) != 2 && !m.coordinates || len(size) != 3 && m.coordinates ||
		size[0] < 1 || size[1] < 1 || m.mirror != 0 && size[0] != size[1] {
		return errors.New("this is not the size of a matrix of that kind")
	}
	if m.coordinates {
		m.rows, m.cols, m.left = int(size[0]), int(size[1]), int(min(max(size[2], 0), 1e15))
		if size[2] > maxEntries {
			return fmt.Errorf("%.0f entries are %w", size[2], ErrPastLimit)
		}
		return f.checkSparseRoom(size[0], size[1])
	}
	if err := f.checkRoom(size[0], size[1]); err != nil {
		return err
	}
	m.rows, m.cols = int(size[0]), int(size[1])
	m.dense, m.left = mat.NewDense(m.rows, m.cols, nil), m.rows*m.cols
	if m.mirror != 0 {
		m.left, m.row = m.rows*(m.rows+int(m.mirror))/2, m.firstRow()
	}
	return nil
}

// firstRow is where an array's present column begins: a symmetric one gives only its lower triangle.
func (m *market) firstRow() int {
	switch m.mirror {
	case 1:
		return m.col
	case -1:
		return m.col + 1
	}
	return 0
}

func (m *market) add(numbers []float64) error {
	rows, cols := m.rows, m.cols
	if m.pattern {
		numbers = append(numbers, 1)
	}
	if !m.coordinates {
		numbers = append([]float64{float64(m.row + 1), float64(m.col + 1)}, numbers...)
		m.row++
		if m.row == rows {
			m.col++
			m.row = m.firstRow()
		}
	}
	m.left--
	switch {
	case m.left < 0:
		return errors.New("there are more entries than the file declares")
	case len(numbers) != 3 || !sparse.IsWithin(numbers[0], rows) || !sparse.IsWithin(numbers[1], cols):
		return fmt.Errorf("this is not an entry of a %d×%d matrix", rows, cols)
	}
	i, j := int(numbers[0])-1, int(numbers[1])-1
	m.put(i, j, numbers[2])
	if m.mirror != 0 && i != j {
		m.put(j, i, m.mirror*numbers[2])
	}
	return nil
}

func (m *market) put(row, col int, value float64) {
	if m.coordinates {
		m.entries = append(m.entries, sparse.Entry{Row: row, Col: col, Value: value})
	} else {
		m.dense.Set(row, col, value)
	}
}
