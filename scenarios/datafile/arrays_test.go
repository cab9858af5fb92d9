package datafile

import (
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestOneArrayIsReadFromAmongOthers(t *testing.T) {
	for _, name := range []string{
		"huge-beside.mat:A", "fields.mat:p.A", "fields.mat:A", "fields.mat:p", "v4.mat:A", "plain.npz:A",
		"octave.mat:A", "octave.mat:S", "octave.mat:I", "octave.mat:F", "octave.mat:p.A",
	} {
		if f, err := Read("testdata/"+name, Options{}); err != nil || !mat.Equal(f.Arrays[0], wantA) {
			t.Errorf("%s: %+v, %v", name, f, err)
		}
	}
	for name, want := range map[string]string{
		"huge-beside.mat":   "huge: 20000×20000 entries are past the limit",
		"huge-beside.mat:B": `no array "B", only huge, A`,
		"v4.mat:words":      "words was left out",
	} {
		if _, err := Read("testdata/"+name, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q", name, err, want)
		}
	}
}

// The file is written by testdata/make_octave.m.
func TestOctaveTextHoldsSeparateArrays(t *testing.T) {
	f := mustRead(t, string(fixture(t, "octave.mat")), Options{})
	const want = "A (2×3), S (2×3), I (2×3), F (2×3), p.A (2×3), p.k (1×1), r (1×3), D (2×2), yes (1×1), L (2×3)"
	if got := f.DescribeArrays(); got != want || len(f.Notes) != 4 {
		t.Fatalf("%s, with the notes %q", got, f.Notes)
	}
	for name, want := range map[string]string{"r": "[1 3 5]", "D": "[1 0 0 1]", "k": "[7]", "L": "[1 0 0 0 1 1]"} {
		if got := fmt.Sprint(f.Array(name).RawMatrix().Data); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	checkRefusal(t, "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n1 2\n", Options{}, "A: the file is damaged")
}

func TestRarerSpellingsOfAMatrix(t *testing.T) {
	python2 := strings.Replace(string(fixture(t, "f8.npy")), "(2, 3), }  ", "(2L, 3L), }", 1)
	for content, want := range map[string]string{
		python2:                                  "[1 -2 0 0 5 6]",
		string(fixture(t, "logical-sparse.mat")): "[1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1]",

		"%%MatrixMarket matrix array unsigned-integer general\n1 2\n4\n8\n": "[4 8]",
	} {
		if got := fmt.Sprint(mustRead(t, content, Options{}).Arrays[0].RawMatrix().Data); got != want {
			t.Errorf("%.60q: %s, want %s", content, got, want)
		}
	}
}

func TestLIBSVMTakesMemoryInProportionToItsEntries(t *testing.T) {
	var f *File
	spent := allocated(func() { f = mustRead(t, "1 1:1 2000000000:2\n-1 7:3\n", Options{}) })
	checkNote(t, f, "only 3 of the features")
	if got := outline(f.Table); !strings.HasSuffix(got, "feature 7 feature 2000000000") || spent > 1<<20 {
		t.Errorf("%s after %d bytes", got, spent)
	}
	var diagonal strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&diagonal, "1 %d:1\n", i+1)
	}
	checkRefusal(t, diagonal.String(), Options{}, "has only 5000 entries")
}
