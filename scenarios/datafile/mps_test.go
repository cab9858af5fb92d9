package datafile

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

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

// smallLP has its objective on line 3, its columns from line 7, and its bounds from line 13.
const smallLP = `NAME t
ROWS
 N obj
 L c1
 G c2
COLUMNS
 x obj 1 c1 1
 x c2 1
 y obj 2 c1 1
RHS
 rhs c1 4 c2 1
BOUNDS
 UP bnd x 3
 UP bnd y 5
ENDATA
`

func editedLP(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(smallLP) }

func TestEveryUsualSpellingOfAProgramReadsAlike(t *testing.T) {
	want := mustRead(t, smallLP, Options{}).Arrays
	for name, text := range map[string]string{
		"lower case":          strings.ToLower(smallLP),
		"all indented":        " " + strings.ReplaceAll(smallLP, "\n", "\n "),
		"none indented":       editedLP("\n ", "\n", "rhs", "RHS"),
		"long comments":       strings.Repeat("* a licence, at length\n", 4000) + smallLP,
		"no name":             editedLP("NAME t\n", ""),
		"dollars":             editedLP("c2", "$c2", " y ", " $y ", "x 3", "x 3 $ a remark"),
		"a sense":             editedLP("ROWS", "OBJSENSE\n  Minimize\nROWS"),
		"an overruled remark": "*SENSE:Maximize\nOBJSENSE MIN\n" + smallLP,
		"words after the end": smallLP + "written by hand\n",
	} {
		if f := mustRead(t, text, Options{}); !reflect.DeepEqual(f.Arrays, want) || f.Maximises || f.Notes != nil {
			t.Errorf("%s: %v, with the notes %q", name, f.Arrays, f.Notes)
		}
	}
}

func TestEveryWayOfSayingMaximiseIsUnderstood(t *testing.T) {
	for _, text := range []string{
		editedLP("ROWS", "OBJSENSE\n    MAX\nROWS"), editedLP("ROWS", "objsense max\nROWS"),
		editedLP("ROWS", "OBJSENSE\nMAXIMIZE\nROWS"), editedLP("ROWS", "OBJSENS\n Maximise\nROWS"),
		editedLP("ROWS", "MAX\nROWS"), editedLP("COLUMNS", "OBJSENSE\n MAX\nCOLUMNS"),
		editedLP("ENDATA", "OBJSENSE MAX\nENDATA"), "OBJSENSE\n MAX\n" + smallLP, "*SENSE:Maximize\n" + smallLP,
		editedLP("ROWS", "OBJSENSE\n MAX\nOBJNAME\n obj\nROWS\n N scrap"),
	} {
		if f := mustRead(t, text, Options{}); !f.Maximises || !slices.Equal(f.values("q"), []float64{-1, -2}) {
			t.Errorf("q is %v in\n%s", f.values("q"), text)
		}
	}
}

func TestALineThatCouldMeanTwoThingsIsNamed(t *testing.T) {
	for want, text := range map[string]string{
		"line 1: only this comment":            "*SENSE:Maximize\n" + smallLP,
		"line 4: the objective is the first":   editedLP(" L c1", " N c1"),
		"line 12: only the first set of RHS":   editedLP("BOUNDS", " other c1 9\nBOUNDS"),
		"line 14: this replaces the bound of":  editedLP("bnd y", "bnd x"),
		"line 14: y has a negative upper":      editedLP("y 5", "y -1"),
		"line 17: QUADOBJ lists one triangle ": editedLP("ENDATA", "QUADOBJ\n x y 1\n y x 1\nENDATA"),
	} {
		checkNote(t, mustRead(t, text, Options{}), want)
	}
	for want, text := range map[string]string{
		"line 9: this repeats an entry of line 8":   editedLP(" x c2 1", " x c2 1\n x c2 1"),
		"line 10: this repeats an entry of line 7":  editedLP("RHS", " x obj 1\nRHS"),
		"line 17: this repeats an entry of line 16": editedLP("ENDATA", "QUADOBJ\n x y 1\n x y 1\nENDATA"),
		"line 12: RHS has already given the row c1": editedLP("BOUNDS", " rhs c1 9\nBOUNDS"),
		`line 2: the sense must be MAX or MIN`:      editedLP("ROWS", "OBJSENSE UP\nROWS"),
		"line 3: the sense is MIN here":             editedLP("ROWS", "MAX\nMIN\nROWS"),
		"line 14: no number lies between":           editedLP("UP bnd y", "LO bnd x"),
		"OBJNAME names cost, which is not":          editedLP("ROWS", "OBJNAME cost\nROWS"),
		"the LP format":                             "\\ a remark\nMaximize\n 3 x + y\nSubject To\n x + y <= 4\nEnd\n",
	} {
		checkRefusal(t, text, Options{}, want)
	}
}

func TestTheFixedLayoutReadsANumberWholeAndHasItsOwnFaults(t *testing.T) {
	long := strings.Replace(smallQPS, "most      -1", "most      1.2345678e-01", 1)
	if got := mustRead(t, long, Options{}).Array("A").At(1, 0); got != 0.12345678 {
		t.Errorf("the number is %g", got)
	}
	checkRefusal(t, strings.Replace(smallQPS, "bound     y", "bound     y 9", 1), Options{},
		"line 21: no column is called y 9")
	checkRefusal(t, strings.Replace(smallQPS, "most      -1", "most    -12345", 1), Options{},
		`line 11: "-1" stands between two fields`)
}
