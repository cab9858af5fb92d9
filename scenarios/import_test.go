package scenarios

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"admmlab/engine"
)

func fileOf(t testing.TB, content string) string {
	path := filepath.Join(t.TempDir(), "data.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// plantedTable has correlated columns, each in the given unit, and a target made from the score 7 + 2·c1 − 1.5·c3 + noise.
func plantedTable(t testing.TB, seed uint64, rows, cols int, unit func(col int) float64, target func(score float64) any) Request {
	r, text := rand.New(rand.NewPCG(seed, 0)), &strings.Builder{}
	for j := range cols {
		fmt.Fprint(text, "c", j, ",")
	}
	text.WriteString("Outcome\n")
	x := make([]float64, cols)
	for range rows {
		for j := range x {
			x[j] = 0.5*x[max(j-1, 0)] + r.NormFloat64()
			fmt.Fprint(text, unit(j)*x[j], ",")
		}
		fmt.Fprintln(text, target(7+2*x[1]-1.5*x[3]+0.3*r.NormFloat64()))
	}
	return Request{Sources: []string{fileOf(t, text.String())}, Target: "outcome"}
}

func one(int) float64          { return 1 }
func itself(score float64) any { return score }

func modelOf(t *testing.T, request Request, scenario string) (*Model, []string) {
	t.Helper()
	tr := begin(t, imported(t, request, Setup{Scenario: scenario}))
	end := tr.until(tr.Iterations)
	if end.Verdict.Status != engine.Converged {
		t.Errorf("%s under %s: %+v", tr.Scenario.ID, tr.Solver.ID, end.Verdict.Status)
	}
	model := tr.Model(end, tr.assess())
	var names []string
	for _, term := range model.Terms {
		names = append(names, term.Name)
	}
	return model, names
}

func TestTablesGiveThePlantedModelUntouched(t *testing.T) {
	for _, shape := range [][2]int{{40, 6}, {60, 400}, {5000, 30}} {
		exact := 0
		for seed := range uint64(10) {
			m, names := modelOf(t, plantedTable(t, seed, shape[0], shape[1], one, itself), "")
			if slices.Equal(names, []string{"c1", "c3"}) && math.Abs(m.Intercept-7)+math.Abs(m.Terms[0].Coefficient-2)+math.Abs(m.Terms[1].Coefficient+1.5) < 0.3 {
				exact++
			}
		}
		if exact < 9 {
			t.Errorf("%v: %d of 10", shape, exact)
		}
	}
}

func TestUnitsChangeOnlyTheCoefficients(t *testing.T) {
	unit := func(col int) float64 { return math.Pow(1000, float64(col%5-2)) }
	for _, scenario := range []string{"l0-regression", "sparse-recovery", "segmented-regression"} {
		plain, names := modelOf(t, plantedTable(t, 1, 80, 12, one, itself), scenario)
		scaled, scaledNames := modelOf(t, plantedTable(t, 1, 80, 12, unit, func(score float64) any { return 1e6*score + 5e8 }), scenario)
		if !slices.Equal(names, scaledNames) || names[0] != "c1" {
			t.Fatalf("%s selects %v, and then %v", scenario, names, scaledNames)
		}
		if ratio := scaled.Terms[0].Coefficient * unit(1) / 1e6 / plain.Terms[0].Coefficient; math.Abs(ratio-1)+math.Abs((scaled.Intercept-5e8)/1e6-plain.Intercept) > 1e-6 {
			t.Errorf("%s: %+v against %+v", scenario, scaled, plain)
		}
	}
}

func TestClassesMayBeAnyTwoValues(t *testing.T) {
	var first *Model
	for _, labels := range [][2]any{{-1, 1}, {0, 1}, {2, 4}, {"benign", "malignant"}} {
		m, names := modelOf(t, plantedTable(t, 1, 200, 8, one, func(score float64) any { return labels[when(score > 8, 1)] }), "")
		if first == nil {
			first = m
		}
		if !slices.Equal(names, []string{"c1", "c3"}) || m.Terms[0].Coefficient < 0 || m.Intercept > 0 || !slices.Equal(m.Terms, first.Terms) {
			t.Errorf("%v: %+v", labels, m)
		}
	}
}

func TestNothingIsLeftOutOfATableInSilence(t *testing.T) {
	request := Request{Sources: []string{fileOf(t, "town,m,cm,same,y\nA,1,100,7,2\nB,2,200,7,\nC,3,300,7,6.1\nD,4,400,7,8\nE,6,600,7,12\n")}}
	files, _ := request.Read()
	if _, err := files.Into(t.Context(), Setup{}); err == nil || !strings.Contains(err.Error(), `line 3 (row 2), column "y" is blank`) {
		t.Errorf("a blank cell gave %v", err)
	}
	request.DropRows = true
	warnings := strings.Join(begin(t, imported(t, request, Setup{})).Warnings, "; ")
	for _, want := range []string{`"town" holds text`, `"cm" duplicates "m"`, `"same" is constant`, "dropped 1 row", `it is the column "y"`} {
		if !strings.Contains(warnings, want) {
			t.Errorf("%q is not in %q", want, warnings)
		}
	}
}

func TestALongSeriesGivesItsStepsInItsOwnUnits(t *testing.T) {
	r, text := rand.New(rand.NewPCG(1, 0)), &strings.Builder{}
	for i := range 9000 {
		fmt.Fprintln(text, []float64{5000, 9000, 2000}[i/3000]+300*r.NormFloat64())
	}
	tr := begin(t, imported(t, Request{Sources: []string{fileOf(t, text.String())}}, Setup{Scenario: "piecewise-constant"}))
	end := tr.until(tr.Iterations)
	if x := tr.InOwnUnits(end.X); end.Verdict.Status != engine.Converged || end.Nonzeros != 2 || math.Abs(x[len(x)/2]-9000) > 30 {
		t.Errorf("%v with %d jumps, and %g in the middle", end.Verdict.Status, end.Nonzeros, x[len(x)/2])
	}
}

func TestALargeScaleDoesNotMakeASplitLookInfeasible(t *testing.T) {
	r, text := rand.New(rand.NewPCG(1, 0)), &strings.Builder{}
	for i := range 40 {
		for j := range 30 {
			fmt.Fprint(text, 1e6*(math.Sin(float64(i))*math.Cos(float64(j))+float64(when(r.IntN(20) == 0, 5))+0.01*r.NormFloat64()), " ")
		}
		text.WriteString("\n")
	}
	tr := begin(t, imported(t, Request{Sources: []string{"M=" + fileOf(t, text.String())}}, Setup{Scenario: "robust-pca"}))
	if end := tr.until(tr.Iterations); end.Verdict.Status != engine.Converged || end.Verdict.Infeasible || end.Spectrum[1] != 0 {
		t.Errorf("%+v with singular values %v", end.Verdict, end.Spectrum[:3])
	}
}

func TestEveryScenarioTakesItsOwnInputsFromFiles(t *testing.T) {
	for _, s := range All() {
		if len(s.Inputs) == 0 {
			continue
		}
		generated, request := begin(t, Setup{Scenario: s.ID}), Request{}
		data := s.generate(generated.Problem)
		for _, in := range s.Inputs {
			if m := data[in.Name]; m != nil {
				text := &strings.Builder{}
				for i := range m.RawMatrix().Rows {
					fmt.Fprintln(text, strings.Trim(fmt.Sprint(m.RawRowView(i)), "[]"))
				}
				request.Sources = append(request.Sources, in.Name+"="+fileOf(t, text.String()))
			}
		}
		read := begin(t, imported(t, request, Setup{Scenario: s.ID, Solver: generated.Solver.ID}))
		if !slices.Equal(read.until(3).X, generated.until(3).X) {
			t.Errorf("%s runs differently on its data from files", s.ID)
		}
	}
}

// The figures are from an independent implementation.
func TestHeartScaleAsGiven(t *testing.T) {
	const path = "../../shared/data/heart_scale"
	if _, err := os.Stat(path); err != nil {
		t.Skip("LIBSVM's heart_scale is not here")
	}
	for solver, want := range map[string][2]float64{"mpec-adm": {114.47, 105.31}, "mpec-epm": {132.91, 111.23}} {
		for i, k := range []string{"k=3", "k=5"} {
			tr := begin(t, imported(t, Request{Sources: []string{"arrays=" + path}}, Setup{Scenario: "feature-selection", Solver: solver, Set: []string{k, "gamma=0.01"}}))
			if tr.until(tr.Iterations); math.Abs(tr.assess().Finished.Objective-want[i]) > 0.005 {
				t.Errorf("%s, %s: %g, want %g", solver, k, tr.assess().Finished.Objective, want[i])
			}
		}
	}
}

func TestTheStockIndexAsGiven(t *testing.T) {
	prices, err := os.ReadFile("../../shared/data/snp500.txt")
	if err != nil {
		t.Skip("the S&P series is not here")
	}
	request := Request{Sources: []string{"y=" + fileOf(t, strings.Join(strings.Fields(string(prices))[:300], "\n"))}}
	for solver, c := range map[string]struct {
		set  string
		want float64
	}{"mpec-epm": {"k=30 rho=0.01", 0.0139}, "mpec-adm": {"k=30 rho=10 eta=0.01", 0.0171}} {
		tr := begin(t, imported(t, request, Setup{Scenario: "trend-filtering", Solver: solver, Set: strings.Fields(c.set)}))
		if tr.until(300); math.Abs(tr.assess().Finished.Objective-c.want) > 0.00005 {
			t.Errorf("%s: %g, want %g", solver, tr.assess().Finished.Objective, c.want)
		}
	}
}

func BenchmarkTallTable(b *testing.B) {
	for _, rows := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(rows, "×50"), func(b *testing.B) {
			request := plantedTable(b, 1, rows, 50, one, itself)
			for b.Loop() {
				tr := begin(b, imported(b, request, Setup{}))
				tr.until(tr.Iterations)
			}
		})
	}
}

func TestASeriesIsCheckedAgainstItsTimes(t *testing.T) {
	for times, want := range map[string]string{
		"1 2 3 9 10": `from 1 to 6 apart in "t"`,
		"2024-05-01 2024-04-01 2024-03-01 2024-02-01 2024-01-01": "the series was reversed",
		"2024-01-01 2024-01-03 2024-01-02 2024-01-04 2024-01-05": "not in order",
		"2001 2002 2003 2004 2005":                               `the values of "t" were not used`,
	} {
		text := "t,y\n"
		for i, time := range strings.Fields(times) {
			text += fmt.Sprintln(time, ",", i*i)
		}
		setup := imported(t, Request{Sources: []string{fileOf(t, text)}}, Setup{})
		if notes := strings.Join(setup.Origin.Notes, "; "); !strings.Contains(notes, want) || (setup.Data["y"].At(0, 0) > 0) != strings.Contains(want, "reversed") {
			t.Errorf("%s: %s", times, notes)
		}
	}
}

func TestTrueAndFalseAreNumbersAndOtherPairsOnRequest(t *testing.T) {
	path := fileOf(t, "plot id,wet,site,y\n7,True,n,5\n8,False,n,1\n9,True,s,8\n10,False,s,4\n11,TRUE,s,8\n")
	for want, columns := range map[int][]string{1: nil, 2: {"wet", "site"}} {
		if got := imported(t, Request{Sources: []string{path}, Columns: columns}, Setup{}).Origin; len(got.Scaling.Columns) != want || got.Scaling.Columns[0].Mean != 0.6 {
			t.Errorf("%+v, with notes %q", got.Scaling.Columns, got.Notes)
		}
	}
}

func TestAMatrixAndItsTargetAloneAreATable(t *testing.T) {
	files, err := Request{Sources: []string{"datafile/testdata/plain.npz"}}.Read()
	if err != nil || files.Table() == nil || len(files.Table().Columns) != 4 || files.Table().Target.Values[1] != -1.25 {
		t.Errorf("%+v, %v", files, err)
	}
}
