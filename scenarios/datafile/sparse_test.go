package datafile

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// sciPyArchive lays a matrix out as scipy.sparse.save_npz does.
func sciPyArchive(format string, parts map[string][]float64) []byte {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	add := func(name, kind, shape string, data []byte) {
		header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }\n", kind, shape)
		member, _ := archive.Create(name + ".npy")
		fmt.Fprintf(member, "\x93NUMPY\x01\x00%c\x00%s%s", len(header), header, data)
	}
	add("format", "|S3", "", []byte(format))
	for name, values := range parts {
		data, _ := binary.Append(nil, binary.LittleEndian, values)
		add(name, "<f8", fmt.Sprint(len(values), ","), data)
	}
	archive.Close()
	return content.Bytes()
}

func TestSciPysLayoutsAreOneMatrix(t *testing.T) {
	for format, parts := range map[string]map[string][]float64{
		"csr": {"data": {5, 6, 7}, "indices": {2, 0, 1}, "indptr": {0, 1, 3}},
		"csc": {"data": {6, 7, 5}, "indices": {1, 1, 0}, "indptr": {0, 1, 2, 3}},
		"coo": {"data": {7, 5, 6}, "row": {1, 0, 1}, "col": {1, 2, 0}},
	} {
		parts["shape"] = []float64{2, 3}
		f, err := Parse("m.npz", sciPyArchive(format, parts))
		if err != nil || len(f.Arrays) != 1 ||
			!slices.Equal(f.Array("m").RawMatrix().Data, []float64{0, 0, 5, 6, 7, 0}) {
			t.Errorf("%s: %v, %v", format, f, err)
		}
		if _, err := Parse("m.npz", sciPyArchive("bsr", parts)); err == nil || !strings.Contains(err.Error(), "tocsr") {
			t.Errorf("another layout gives %v", err)
		}
		parts["shape"] = []float64{2, 2}
		if _, err := Parse("m.npz", sciPyArchive(format, parts)); err == nil {
			t.Errorf("%s: an entry outside the matrix is accepted", format)
		}
	}
}

func TestAHugeSparseMatrixIsKeptOnlyOnRequest(t *testing.T) {
	text := []byte("%%MatrixMarket matrix coordinate real general\n100000 200000 1\n7 9 2.5\n")
	if _, err := Parse("A.mtx", text); !errors.Is(err, ErrPastLimit) {
		t.Errorf("by default, %v", err)
	}
	f := &File{Path: "A.mtx"}
	if err := f.parse(text, "", Options{KeepSparse: true}); err != nil {
		t.Fatal(err)
	}
	got := f.Entries(f.Array("A")).RawMatrix().Data
	_, err := f.Dense(f.Array("A"))
	if !slices.Equal(got, []float64{1e5, 2e5, math.Inf(1), 7, 9, 2.5}) || !errors.Is(err, ErrPastLimit) {
		t.Errorf("the entries are %v, of %s", got, f.DescribeArrays())
	}
}

func TestALargeMatrixStaysSparseInEveryTextFormatAndInLevel4(t *testing.T) {
	level4, _ := binary.Append(nil, binary.LittleEndian, []uint32{mat4Sparse, 2, 3, 0, 2})
	level4, _ = binary.Append(append(level4, "A\x00"...), binary.LittleEndian, []float64{7, 3000, 9, 4000, 2.5, 0})
	for _, content := range []string{
		"%%MatrixMarket matrix coordinate real general\n3000 4000 1\n7 9 2.5\n",
		"# name: A\n# type: sparse matrix\n# nnz: 1\n# rows: 3000\n# columns: 4000\n7 9 2.5\n",
		string(level4),
	} {
		f := &File{Path: "A"}
		if err := f.parse([]byte(content), "", Options{KeepSparse: true}); err != nil {
			t.Fatal(err)
		}
		a := f.Array("A")
		if !f.IsSparse(a) || !slices.Equal(a.RawMatrix().Data, []float64{3000, 4000, math.Inf(1), 7, 9, 2.5}) {
			t.Errorf("%.20q gives %s", content, f.DescribeArrays())
		}
		if dense, err := f.Dense(a); err != nil || dense.At(6, 8) != 2.5 {
			t.Errorf("%.20q cannot be filled in: %v", content, err)
		}
	}
}

const smallQPS = `* every kind of row, and of range
NAME          SMALL
ROWS
 N  cost
 G  at least
 L  most
 E  same
 E  wide
COLUMNS
    x         cost      1.5            at least  2
              most      -1
    y         cost      -2D0           same      1
    y         wide      3
RHS
    rhs       cost      -4             at least  2
    rhs       most      6              wide      5
RANGES
    range     most      2              wide      -1
BOUNDS
 UP bound     x         20
 MI bound     y
QUADOBJ
    x         x         8
    x         y         2
ENDATA
`

func TestAQPSFileGivesItsArraysInEitherLayout(t *testing.T) {
	inf := math.Inf(1)
	want := map[string][]float64{
		"P": {8, 2, 2, 0}, "q": {1.5, -2}, "r": {4}, "A": {2, 0, -1, 0, 0, 1, 0, 3, 1, 0, 0, 1},
		"l": {2, 4, 0, 4, 0, -inf}, "u": {inf, 6, 0, 5, 20, inf},
	}
	free := strings.NewReplacer("at least", "least", "    ", "\t").Replace(smallQPS)
	for _, text := range []string{
		smallQPS, free, strings.ReplaceAll(free, "\n", "\r\n"),
		strings.Replace(free, "QUADOBJ", "ENDATA\nNAME SMALL\nQUADOBJ", 1),
		strings.Replace(free, "QUADOBJ", "QMATRIX\n y x 2 $ the other triangle", 1),
	} {
		f, err := Parse("small.qps", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		for name, values := range want {
			if got := f.Array(name).RawMatrix().Data; !slices.Equal(got, values) {
				t.Errorf("%s is %v, not %v, in\n%s", name, got, values, text)
			}
		}
	}
	f, err := Parse("small.qps", []byte(strings.Replace(free, "ROWS", "OBJSENSE\n MAX\nROWS", 1)))
	if err != nil || f.Array("P").At(0, 0) != -8 || f.Array("q").At(0, 0) != -1.5 || f.Array("r").At(0, 0) != -4 {
		t.Errorf("a maximisation is not negated: %v", err)
	}
}

func TestAFaultInAQPSFileIsNamed(t *testing.T) {
	free := strings.ReplaceAll(smallQPS, "at least", "least")
	for want, change := range map[string][2]string{
		"line 13: no row is called other":     {"y         wide", "y other"},
		"line 20: it has integer variables":   {" UP bound", " BV bound"},
		`line 23: "8x" is not a number`:       {"x         8", "x 8x"},
		"line 17: a quadratic program has no": {"RANGES", "SOS"},
		"cut short":                           {"ENDATA", ""},
	} {
		_, err := Parse("bad.qps", []byte(strings.Replace(free, change[0], change[1], 1)))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, but got %v", want, err)
		}
	}
}
