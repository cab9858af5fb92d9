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
		if _, err := Parse("m.npz", sciPyArchive("lil", parts)); err == nil || !strings.Contains(err.Error(), "tocsr") {
			t.Errorf("another layout gives %v", err)
		}
		parts["shape"] = []float64{2, 2}
		if _, err := Parse("m.npz", sciPyArchive(format, parts)); err == nil {
			t.Errorf("%s: an entry outside the matrix is accepted", format)
		}
	}
}

func TestSciPysBlocksAndDiagonalsAreRead(t *testing.T) {
	for name, want := range map[string][]float64{
		"blocks":    {0, 0, 0, 1, 2, 3, 0, 0, 0, 4, 5, 6, 2, 4, 6, 3, 6, 9, 8, 10, 12, 12, 15, 18},
		"diagonals": {1, 0, 6, 0, 4, 2, 0, 7, 0, 5, 3, 0},
	} {
		f, err := Read("testdata/"+name+".npz", Options{})
		if err != nil || !slices.Equal(f.Array(name).RawMatrix().Data, want) {
			t.Errorf("%s: %v, %v", name, f, err)
		}
	}
}

func TestAMatrixMarketFileNeedsItsBannerHoweverManyPercentSignsThatHas(t *testing.T) {
	const banner, body = "MatrixMarket matrix coordinate real general\n", "2 2 2\n1 1 1\n2 1 7\n"
	for _, start := range []string{"%", "%%", "\n %% "} {
		f, err := Parse("m.mtx", []byte(start+banner+body))
		if err != nil || !slices.Equal(f.Array("m").RawMatrix().Data, []float64{1, 0, 7, 0}) {
			t.Errorf("after %q: %v, %v", start, f, err)
		}
	}
	if _, err := Parse("m.mtx", []byte(body)); err == nil || !strings.Contains(err.Error(), "banner is missing") {
		t.Errorf("with none: %v", err)
	}
}

// The arrays hold no numbers, so reading the first would fail in another way.
func TestArraysThatAreTogetherPastTheLimitAreRefusedBeforeAnyIsRead(t *testing.T) {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, name := range []string{"A.npy", "b.npy"} {
		const header = "{'descr': '<f8', 'fortran_order': False, 'shape': (7000, 7000), }\n"
		member, _ := archive.Create(name)
		fmt.Fprintf(member, "\x93NUMPY\x01\x00%c\x00%s", len(header), header)
	}
	archive.Close()
	if _, err := Parse("two.npz", content.Bytes()); !errors.Is(err, ErrPastLimit) {
		t.Errorf("got %v", err)
	}
}

func TestASparseMatrixPastALimitIsRefusedByItsDeclaredSize(t *testing.T) {
	for size, want := range map[string]string{
		"5000001 3 1": "not 5000001×3", "9000 9000 60000000": "60000000 entries",
	} {
		checkRefusal(t, "%%MatrixMarket matrix coordinate real general\n"+size+"\n1 1 1\n",
			Options{KeepSparse: true}, want)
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
