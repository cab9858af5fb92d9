package datafile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color/palette"
	"image/gif"
	"image/jpeg"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

var wantA = mat.NewDense(2, 3, []float64{1, -2, 0, 0, 5, 6})

// The files are written by testdata/make.py.
func TestArraysAsNumPyAndSciPyWriteThem(t *testing.T) {
	for name, notes := range map[string]int{
		"f8.npy": 0, "fortran.npy": 0, "f4.npy": 0, "f2.npy": 0, "i2.npy": 0, "plain.npz": 0, "packed.npz": 1,
		"plain.mat": 0, "packed.mat": 2, "packed.mat:a": 0, "array.mtx": 0, "coordinate.mtx": 0,
		"v3.npy": 0, "v4.mat": 1, "v4-sparse.mat": 1, "fields.mat": 1,
	} {
		f, err := Read("testdata/"+name, Options{})
		if err != nil || !mat.Equal(f.Arrays[0], wantA) || len(f.Notes) != notes {
			t.Fatalf("%s: %+v, %v", name, f, err)
		}
		if b := f.Array("b"); (strings.HasSuffix(name, "npz") || strings.HasSuffix(name, "mat")) &&
			fmt.Sprint(b.RawMatrix().Data) != "[0.5 -1.25]" {
			t.Errorf("%s: b is %v", name, b)
		}
	}
}

func TestSparseTextFormats(t *testing.T) {
	symmetric, skew := mat.NewDense(2, 2, []float64{1, 2, 2, 3}), mat.NewDense(2, 2, []float64{0, -1, 1, 0})
	for text, want := range map[string]*mat.Dense{
		"+1 1:1 2:-2 # first\n-1 qid:3 2:5 3:6\n":                             wantA,
		"%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n":          symmetric,
		"%%MatrixMarket matrix coordinate pattern skew-symmetric\n2 2 1\n2 1": skew,
	} {
		if f, err := readContent(t, text, Options{}); err != nil || !mat.Equal(f.Arrays[0], want) {
			t.Errorf("%q: %+v, %v", text, f, err)
		}
	}
}

// halves is dark on the left, and of the given shade on the right.
func halves(width, height int, shade uint8) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		if i%width >= width/2 {
			img.Pix[i] = shade
		}
	}
	return img
}

func asPNG(img image.Image) []byte {
	var content bytes.Buffer
	_ = png.Encode(&content, img) // a buffer cannot fail
	return content.Bytes()
}

func asGIF(frames int) []byte {
	var content bytes.Buffer
	first := image.NewPaletted(image.Rect(0, 0, 4, 2), palette.Plan9)
	film := &gif.GIF{Delay: make([]int, frames), Image: []*image.Paletted{first}}
	for x := 1; x < frames; x++ { // each adds one white pixel to the last
		patch := image.NewPaletted(image.Rect(x, 0, x+1, 1), palette.Plan9)
		patch.Pix[0] = 255
		film.Image = append(film.Image, patch)
	}
	_ = gif.EncodeAll(&content, film)
	return content.Bytes()
}

func TestPicturesBecomeShades(t *testing.T) {
	var photograph bytes.Buffer
	if err := jpeg.Encode(&photograph, halves(1600, 1200, 204), nil); err != nil {
		t.Fatal(err)
	}
	for content, want := range map[string]string{
		string(asPNG(halves(6, 4, 204))):      "4 6 []",
		string(asPNG(halves(1200, 900, 204))): "900 1200 []",
		photograph.String():                   "208 277 [the 1600×1200 picture was scaled down to 277×208]",
	} {
		f, err := readContent(t, content, Options{})
		if err != nil {
			t.Fatal(err)
		}
		shades := f.Array("image")
		rows, cols := shades.Dims()
		if fmt.Sprint(rows, cols, f.Notes) != want || shades.At(0, 0)+math.Abs(shades.At(0, cols-1)-0.8) > 0.01 {
			t.Errorf("%d×%d with notes %q, from %g to %g", rows, cols, f.Notes, shades.At(0, 0), shades.At(0, cols-1))
		}
	}
}

func TestClipsHaveAColumnForEachFrameInOrder(t *testing.T) {
	f, err := readContent(t, string(asGIF(3)), Options{})
	if err != nil || fmt.Sprint(mat.Col(nil, 2, f.Array("M"))) != "[0 1 1 0 0 0 0 0]" {
		t.Fatalf("%+v, %v", f, err)
	}
	folder := t.TempDir()
	for name, shade := range map[string]uint8{"f10.png": 255, "f9.png": 51} {
		if err := os.WriteFile(filepath.Join(folder, name), asPNG(halves(2, 1, shade)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if f, err = Read(folder, Options{}); err != nil || fmt.Sprint(f.Array("M").RawRowView(1)) != "[0.2 1]" {
		t.Errorf("%+v, %v", f, err)
	}
}

func fixture(t testing.TB, name string) []byte {
	content, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestBadFilesAreRefusedBeforeMemoryIsSpent(t *testing.T) {
	hugePNG, hugeGIF, hugeMAT := asPNG(halves(2, 2, 0)), asGIF(2), fixture(t, "plain.mat")
	copy(hugePNG[16:], "\x00\x01\x00\x00\x00\x01\x00\x00")
	binary.BigEndian.PutUint32(hugePNG[29:], crc32.ChecksumIEEE(hugePNG[12:29]))
	copy(hugeGIF[6:], "\xff\xff\xff\xff")
	copy(hugeMAT[160:], "\x00\x00\x00\x40\x00\x00\x00\x40")
	npy := func(shape string) string {
		return strings.Replace(string(fixture(t, "f8.npy")),
			"(2, 3), }"+strings.Repeat(" ", len(shape)-4), "("+shape+"), }", 1)
	}
	const market = "%%MatrixMarket matrix coordinate real general\n"
	for content, want := range map[string]string{
		string(hugePNG): "past the limit", string(hugeGIF): "past the limit", string(hugeMAT): "past the limit",
		npy("9000000000, 9000000000"):          "past the limit",
		npy("7000, 7000"):                      "cut short",
		market + "900000 900000 1\n1 1 1\n":    "past the limit",
		market + "2 2 2\n1 1 1\n":              "cut short",
		market + "2 2 1\n3 1 1\n":              "line 3: this is not an entry of a 2×2 matrix",
		"1 1:1\n1 3:1 2:1\n":                   "line 2: the index 2 comes after 3",
		"1,2\n3,4\n5,6,7\n8,9\n":               "line 3 has 3 cells",
		"MATLAB 7.3 MAT-file":                  "'-v7'",
		string(fixture(t, "packed.mat")[:150]): "cut short",
		string(fixture(t, "book.xlsx")[:900]):  "damaged",
		"":                                     "no rows of numbers",
	} {
		var err error
		spent := allocated(func() { _, err = readContent(t, content, Options{}) })
		if err == nil || !strings.Contains(err.Error(), want) || spent > 2<<20 {
			t.Errorf("%.40q: %v after %d bytes, want %q", content, err, spent, want)
		}
	}
}

// FuzzParse asks that whatever is accepted be whole.
func FuzzParse(f *testing.F) {
	for _, name := range []string{
		"f2.npy", "plain.npz", "plain.mat", "packed.mat", "array.mtx", "coordinate.mtx", "village.m",
		"v4-sparse.mat", "logical-sparse.mat", "fields.mat", "octave.mat",
	} {
		f.Add(fixture(f, name))
	}
	for _, text := range []string{
		clean, "t\n;a;b\n0;1,5;x\n1;2.000;y\n", "# a b\n1 (2)\n", "1 1:2 4:3\n", string(asGIF(2)),
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		var file File
		if file.parse(content, "", Options{}) != nil {
			return
		}
		if (file.Kind == Tabular) != (file.Table != nil) || file.Table == nil && len(file.Arrays) == 0 {
			t.Fatalf("accepted as %+v", file)
		}
		if table := file.Table; table != nil {
			for _, c := range table.Columns {
				if len(c.Values) != len(table.Lines) || c.Name == "" {
					t.Fatalf("%q has %d of %d rows", c.Name, len(c.Values), len(table.Lines))
				}
			}
			if faults := table.Faults(table.Columns, false); len(faults.Rows) > table.Rows() {
				t.Fatal(faults)
			}
		}
	})
}

func TestScalingDownKeepsSpecklesApart(t *testing.T) {
	img := halves(900, 600, 0)
	for i := 0; i < len(img.Pix); i += 13 {
		img.Pix[i] = 255
	}
	f, err := readContent(t, string(asPNG(img)), Options{})
	if err != nil {
		t.Fatal(err)
	}
	shades := f.Array("image").RawMatrix().Data
	if slices.Max(shades) != 1 || slices.ContainsFunc(shades, func(s float64) bool { return s*(1-s) != 0 }) {
		t.Errorf("the speckles were smeared; the notes are %q", f.Notes)
	}
}
