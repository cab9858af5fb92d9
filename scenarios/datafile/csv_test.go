package datafile

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestTheSameMatrixHoweverItIsSaved(t *testing.T) {
	want := mat.NewDense(2, 2, []float64{1.5, -2, 3e-3, math.Inf(1)})
	for name, content := range map[string]string{
		"plain":              "1.5,-2\n3e-3,inf\n",
		"Windows":            "\ufeff1.5,-2\r\n0.003,Inf",
		"old Mac":            "1.5,-2\r0.003,Inf\r",
		"UTF-16":             "\xff\xfe" + strings.Join(strings.Split("1.5,-2\n3e-3,inf\n", ""), "\x00") + "\x00",
		"semicolons":         "1,5;−2\n0,003;inf\n",
		"tabs":               "1,5\t-2\n0,003\tinf\n",
		"aligned by spaces":  "  1.5   -2 \n3e-3  inf\n",
		"quoted and padded":  "\"1.5\", \"-2\"\n 3e-3 , inf \n",
		"blanks and comment": "# a, b; c\n\n1.5,-2,\n,,\n3e-3,inf,\n\n",
	} {
		if got, err := parseMatrix([]byte(content)); err != nil || !mat.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestBadFilesAreRefusedWithThePlace(t *testing.T) {
	for content, want := range map[string]string{
		"":               "holds no numbers",
		"a,b\n1,2":       `line 1, column 1: "a" is not a number`,
		"1,2\n\n3,nan":   "line 3, column 2: NaN",
		"1,,2":           "line 1, column 2: the cell is empty",
		"1,2\n3":         "line 2 has 1 numbers, but the lines before it have 2",
		"1\n#N/A\n3":     `line 2, column 1: "#N/A" is not a number`,
		"\"1,200\",3":    `the comma in "1,200" may mark thousands or decimals`,
		"1.200;3\n0,5;4": `line 2 has "0,5" and line 1 has "1.200"`,
		"1e999":          "too large",
		"1.234,5;2":      `"1.234,5" is not a number`,
		"\x00\x01\x02":   "not a text file",
	} {
		if _, err := parseMatrix([]byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", content, err, want)
		}
	}
}

func TestAHugeFileIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge.csv")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, maxBytes+1); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadMatrix(path); err == nil || !strings.Contains(err.Error(), "huge.csv: the file is larger than") {
		t.Errorf("got %v", err)
	}
}

func FuzzParseMatrix(f *testing.F) {
	f.Add([]byte("1,2\n3,4"))
	f.Add([]byte("\xff\xfe1\x00;\x002\x00"))
	f.Fuzz(func(t *testing.T, content []byte) {
		if m, err := parseMatrix(content); err == nil && !mat.Equal(m, m) {
			t.Errorf("%q gave a NaN", content)
		}
	})
}
