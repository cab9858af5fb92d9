package datafile

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/sparse"
)

// This file reads what Octave's save writes unless told otherwise: for each variable, lines such as "# rows: 2" and
// then its numbers. The variables inside a structure or a cell array follow it.

var (
	octaveStart = regexp.MustCompile(`(?m)^[#%] name: .*\n[#%] type: `)
	octaveKey   = regexp.MustCompile(`^[#%] (\w+): *(.*)`)
	octaveReal  = regexp.MustCompile(`^(bool|(double_)?range|(float |bool |u?int\d+ |null_)?(scalar|matrix)|` +
		`sparse (bool )?matrix|(float )?diagonal matrix)$`)
)

func isOctave(text []byte) bool {
	start := text[:min(len(text), 1<<12)]
	return bytes.IndexAny(start, "#%") == 0 && octaveStart.Match(start)
}

type octaveVariable struct {
	keys map[string]string
	body []string // its other lines
}

func (v octaveVariable) count(key string) int { return atoi(v.keys[key]) }

func (f *File) parseOctave(text []byte) error {
	f.Kind = Numeric
	var variables []octaveVariable
	for line := range strings.Lines(string(text[octaveStart.FindIndex(text)[0]:])) {
		key := octaveKey.FindStringSubmatch(line)
		if key != nil && key[1] == "name" {
			variables = append(variables, octaveVariable{keys: map[string]string{}})
		}
		if v := &variables[len(variables)-1]; key != nil {
			v.keys[key[1]] = strings.TrimPrefix(strings.TrimSpace(key[2]), "global ")
		} else if line[0] != '#' && line[0] != '%' {
			v.body = append(v.body, line)
		}
	}
	_, err := f.addOctaveVariables(variables, len(variables), "")
	return err
}

// addOctaveVariables adds the first so many, with all that is inside them, and returns the rest.
func (f *File) addOctaveVariables(rest []octaveVariable, count int, prefix string) (_ []octaveVariable, err error) {
	for ; count > 0 && len(rest) > 0 && err == nil; count-- {
		v, name := rest[0], prefix+rest[0].keys["name"]
		if v.keys["type"] == "scalar struct" && strings.Count(name, ".") < maxNesting {
			rest, err = f.addOctaveVariables(rest[1:], v.count("length"), name+".")
			continue
		}
		if isReal := octaveReal.MatchString(v.keys["type"]); strings.HasPrefix(v.keys["type"], "sparse") {
			err = f.readSparse(name, v.shape(), isReal, v.entries)
		} else {
			err = f.readArray(name, v.shape(), isReal, v.values)
		}
		for left := 1; left > 0 && len(rest) > 0; rest = rest[1:] {
			left += rest[0].inside() - 1
		}
	}
	return rest, err
}

// inside counts the variables that follow this one and belong to it.
func (v octaveVariable) inside() int {
	switch v.keys["type"] {
	case "struct", "scalar struct", "class":
		return v.count("length")
	case "cell":
		cells := 1
		for _, size := range v.shape() {
			cells *= size
		}
		return cells
	}
	return 0
}

func (v octaveVariable) shape() (shape []int) {
	switch {
	case v.keys["rows"] != "":
		return []int{v.count("rows"), v.count("columns")}
	case v.keys["ndims"] != "" && v.body != nil:
		for size := range strings.FieldsSeq(v.body[0]) {
			shape = append(shape, atoi(size))
		}
	case strings.HasSuffix(v.keys["type"], "range"):
		if r, err := v.numbers(); err == nil && len(r) >= 3 { // the base, the limit and the increment
			return []int{1, int(min(max(math.Floor((r[1]-r[0])/r[2]+1e-10)+1, 0), 1e15))}
		}
	}
	return shape
}

func (v octaveVariable) numbers() (numbers []float64, _ error) {
	for _, line := range v.body {
		for field := range strings.FieldsSeq(line) {
			value, err := strconv.ParseFloat(strings.Replace(field, "NA", "NaN", 1), 64)
			if err != nil {
				return nil, fmt.Errorf("%.30q is not a number", field)
			}
			numbers = append(numbers, value)
		}
	}
	return numbers, nil
}

// entries returns a sparse matrix, which has a line for each.
func (v octaveVariable) entries(rows, cols int) (*sparse.Matrix, error) {
	numbers, err := v.numbers()
	if err != nil || len(numbers) != 3*v.count("nnz") {
		return nil, cmp.Or(err, errCutShort)
	}
	var triplets [3][]float64
	for i, number := range numbers {
		triplets[i%3] = append(triplets[i%3], number)
	}
	return fromTriplets(rows, cols, triplets[0], triplets[1], triplets[2])
}

// values returns the entries column by column.
func (v octaveVariable) values(rows, cols int) ([]float64, error) {
	numbers, err := v.numbers()
	switch kind := v.keys["type"]; {
	case err != nil:
		return nil, err
	case v.keys["ndims"] != "":
		return numbers[len(v.shape()):], nil
	case strings.HasSuffix(kind, "range") && len(numbers) >= 3:
		values := make([]float64, cols)
		for i := range values {
			values[i] = numbers[0] + float64(i)*numbers[2]
		}
		return values, nil
	case strings.Contains(kind, "diagonal") && len(numbers) == min(rows, cols):
		values := make([]float64, rows*cols)
		for i, number := range numbers {
			values[i*rows+i] = number
		}
		return values, nil
	case len(numbers) != rows*cols:
		return nil, errCutShort
	}
	return mat.DenseCopyOf(mat.NewDense(rows, cols, numbers).T()).RawMatrix().Data, nil
}
