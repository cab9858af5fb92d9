package datafile

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func village(t testing.TB) string {
	content, err := os.ReadFile("testdata/village.m")
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestACaseIsReadInOurUnitsHoweverItIsWritten(t *testing.T) {
	want := map[string]*mat.Dense{
		"numbers": mat.NewDense(5, 1, []float64{10, 20, 30, 45, 50}),
		"buses": mat.NewDense(5, 5, []float64{
			1: 0.03, 0.246, 0.084, 0.433, 5: 0.004, 10: 0.006, 15: 0.002, 20: 0.008, 24: 0,
		}),
		"lines": mat.NewDense(5, 4, []float64{
			0, 1, 10, 0.015, 1, 2, 5, 0, 2, 3, 8, 0, 3, 4, 8, 0.003, 4, 0, 20, 0.005,
		}),
	}
	for _, edit := range [][]string{
		{},
		{"\n", "\r\n", "function", "\ufefffunction"},
		{"\t", "  ", ";\n", "\n"},
		{"0\t", "0, "},
		{"mpc", "grid"},
		{"pond", "\xe9tang", "invented", "invent\xe9"},
		{"\t500\t", "\t1000/2\t", "\t750\t", "\t800 - 50\t", "\t250\t", "\t+2.5D2\t"},
		{"factor = 0.8;", "factor = -2^2 + 4.8; %{\n%{\nfactor = 9;\n%}\n"},
		{"define_constants;", "[~, ~, ~, ~, I, T, PD, QD, a, b, c, d, e, BASE_KV] = idx_bus; " +
			"[f t BR_R BR_X] = idx_brch;"},
		{"(:, [BR_R BR_X]) =", "(1:end, 3:4) =", "/ ohms;", "./ ohms;"},
		{"PD) / 1e3;", "PD) / 1e3;\nreturn\nwhatever(mpc)"},
	} {
		got, err := parseCase([]byte(strings.NewReplacer(edit...).Replace(village(t))))
		for name := range want {
			if err != nil || !mat.EqualApprox(got[name], want[name], 1e-13) {
				t.Fatalf("%q: %s is %v, %v", edit, name, got[name], err)
			}
		}
	}
}

func TestWhatIsNotUnderstoodIsRefusedWithItsLine(t *testing.T) {
	for _, statement := range []string{
		"mpc = scale_load(2, mpc);", "mpc = 1;", "mpc.branch(2, :) = [];",
		"mpc.bus(9, PD) = 1;", "mpc.bus(3) = 1;", "mpc.bus = mpc.bus';",
		"if true, mpc.baseMVA = 1; end", "for i = 1:2", "eval('mpc.baseMVA = 1')",
		"mpc.gen(mpc.gen(:, 8) == 0, 8) = 1;",
		"mpc.bus(:, PD) = mpc.bus(:, PD) * mpc.bus(:, QD);", "mpc.bus(:, PD) = mpc.bus(:, PD) * lost;",
		"mpc.baseMVA += 1;", "x = [1 2 3abc];",
		"function x = other", "x = " + strings.Repeat("(", 1000),
	} {
		_, err := parseCase([]byte(village(t) + statement + "\n"))
		if err == nil || !strings.HasPrefix(err.Error(), "line 41: ") {
			t.Errorf("%.40s: %v", statement, err)
		}
	}
}

func TestAFaultyCaseIsRefusedWithItsCause(t *testing.T) {
	for want, edit := range map[string][2]string{
		"line 25: branch 2, from bus 20 to bus 31, leads to the unknown bus 31": {"20\t30\t0.3", "20\t31\t0.3"},
		"line 25: branch 2, from bus 20 to bus 30, has zero reactance":          {"0.3\t0.8", "0.3\t0"},
		"line 17: generator 1 is at the unknown bus 11":                         {"10\t0\t0\tInf", "11\t0\t0\tInf"},
		"line 11: row 4 is a second bus with the number 30":                     {"45\t1\t250", "30\t1\t250"},
		"line 9: row 2 has NaN in column 3":                                     {"\t500\t", "\tNaN\t"},
		"line 9: this row has 12 numbers":                                       {"\t500\t", "\t"},
		"gives no mpc.gen":                                                      {"mpc.gen ", "gen "},
		"DC lines": {
			"factor = ", "mpc.dcline = [10 20];\nfactor = ",
		},
	} {
		_, err := parseCase([]byte(strings.Replace(village(t), edit[0], edit[1], 1)))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

const threeBuses = `mpc.baseMVA = 100;
mpc.bus = [1 3 0; 9 4 30; 2 1 20];
mpc.gen = [1 0 0 0 0 1 100 1 Inf; 9 0 0 0 0 1 100 1 50];
mpc.branch = [1 9 0 0.1 0 0 0 0 0 0 1; 1 2 0 0.1 0 Inf 0 0 0 0 1];
`

func TestABusOutOfServiceIsDroppedWithAllThatIsOnIt(t *testing.T) {
	f := mustRead(t, threeBuses, Options{})
	checkNote(t, f, "with their branches and generators: 9")
	got := fmt.Sprint(f.Array("numbers").RawMatrix().Data, f.Array("lines").RawMatrix().Data)
	if got != "[1 2] [0 1 10 0]" {
		t.Error(got)
	}
}

func TestAGeneratorWithNoLimitCanMeetTheWholeDemand(t *testing.T) {
	f := mustRead(t, threeBuses, Options{})
	checkNote(t, f, "bus 1 has no upper limit")
	if capacity := f.Array("buses").At(0, 1); capacity <= 0.2 || math.IsInf(capacity, 0) {
		t.Errorf("the capacity is %g", capacity)
	}
}

func FuzzCase(f *testing.F) {
	f.Add(village(f))
	f.Add("a = [1 2; 3 4]; a(:, end) = -a(1:2, 1).^2 ...")
	f.Fuzz(func(t *testing.T, source string) {
		if inputs, err := parseCase([]byte(source)); err == nil && len(inputs) == 0 {
			t.Errorf("%d inputs, and the error %v", len(inputs), err)
		}
	})
}

func parseCase(content []byte) (map[string]*mat.Dense, error) {
	f, inputs := &File{Path: "case.m"}, map[string]*mat.Dense{}
	err := f.parseText(content, Options{})
	for _, a := range f.Arrays {
		inputs[a.Name] = a.Dense
	}
	return inputs, err
}
