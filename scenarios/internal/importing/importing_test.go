package importing_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/engine/sparse"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

// plantedTable has correlated columns, each in the given unit, and a target made from the score 7 + 2·c1 − 1.5·c3
// + noise.
func plantedTable(
	t testing.TB, seed uint64, rows, cols int, unit func(col int) float64, target func(score float64) any,
) scenarios.Request {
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
	return scenarios.Request{Sources: []string{testrun.FileOf(t, text.String())}, Target: "outcome"}
}

func one(int) float64          { return 1 }
func itself(score float64) any { return score }

func modelOf(t *testing.T, request scenarios.Request, scenario string) (*scenarios.Model, []string) {
	t.Helper()
	tr := testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{Scenario: scenario}))
	end := tr.Until(tr.Iterations)
	if end.Verdict.Status != engine.Converged {
		t.Errorf("%s under %s: %+v", tr.Scenario.ID, tr.Solver.ID, end.Verdict.Status)
	}
	model := tr.Model(end, tr.Assessment())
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
			if !slices.Equal(names, []string{"c1", "c3"}) {
				continue
			}
			if math.Abs(m.Intercept-7)+math.Abs(m.Terms[0].Coefficient-2)+math.Abs(m.Terms[1].Coefficient+1.5) < 0.3 {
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
		scaled, scaledNames := modelOf(t,
			plantedTable(t, 1, 80, 12, unit, func(score float64) any { return 1e6*score + 5e8 }), scenario)
		if !slices.Equal(names, scaledNames) || names[0] != "c1" {
			t.Fatalf("%s selects %v, and then %v", scenario, names, scaledNames)
		}
		ratio := scaled.Terms[0].Coefficient * unit(1) / 1e6 / plain.Terms[0].Coefficient
		if math.Abs(ratio-1)+math.Abs((scaled.Intercept-5e8)/1e6-plain.Intercept) > 1e-6 {
			t.Errorf("%s: %+v against %+v", scenario, scaled, plain)
		}
	}
}

func TestClassesMayBeAnyTwoValues(t *testing.T) {
	var first *scenarios.Model
	for _, labels := range [][2]any{{-1, 1}, {0, 1}, {2, 4}, {"benign", "malignant"}} {
		m, names := modelOf(t,
			plantedTable(t, 1, 200, 8, one, func(score float64) any { return labels[int(oneIf(score > 8))] }), "")
		if first == nil {
			first = m
		}
		if !slices.Equal(names, []string{"c1", "c3"}) || m.Terms[0].Coefficient < 0 ||
			m.Intercept > 0 || !slices.Equal(m.Terms, first.Terms) {
			t.Errorf("%v: %+v", labels, m)
		}
	}
}

func TestNothingIsLeftOutOfATableInSilence(t *testing.T) {
	request := scenarios.Request{
		Sources: []string{
			testrun.FileOf(t, "town,m,cm,same,y\nA,1,100,7,2\nB,2,200,7,\nC,3,300,7,6.1\nD,4,400,7,8\nE,6,600,7,12\n"),
		},
	}
	files, _ := request.Read()
	if _, err := files.Into(t.Context(), scenarios.Setup{}); err == nil ||
		!strings.Contains(err.Error(), `line 3 (row 2), column "y" is blank`) {
		t.Errorf("a blank cell gave %v", err)
	}
	request.DropRows = true
	warnings := strings.Join(testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{})).Warnings, "; ")
	for _, want := range []string{
		`"town" holds text`, `"cm" duplicates "m"`, `"same" is constant`, "dropped 1 row", `it is the column "y"`,
	} {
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
	tr := testrun.Begin(t, testrun.Imported(t, scenarios.Request{Sources: []string{testrun.FileOf(t, text.String())}},
		scenarios.Setup{Scenario: "piecewise-constant"}))
	end := tr.Until(tr.Iterations)
	if x := tr.InOwnUnits(end.X); end.Verdict.Status != engine.Converged ||
		end.Nonzeros != 2 || math.Abs(x[len(x)/2]-9000) > 30 {
		t.Errorf("%v with %d jumps, and %g in the middle", end.Verdict.Status, end.Nonzeros, x[len(x)/2])
	}
}

func TestALargeScaleDoesNotMakeASplitLookInfeasible(t *testing.T) {
	r, text := rand.New(rand.NewPCG(1, 0)), &strings.Builder{}
	for i := range 40 {
		for j := range 30 {
			fmt.Fprint(text,
				1e6*(math.Sin(float64(i))*math.Cos(float64(j))+5*oneIf(r.IntN(20) == 0)+0.01*r.NormFloat64()), " ")
		}
		text.WriteString("\n")
	}
	tr := testrun.Begin(t, testrun.Imported(t,
		scenarios.Request{Sources: []string{"M=" + testrun.FileOf(t, text.String())}},
		scenarios.Setup{Scenario: "robust-pca"}))
	if end := tr.Until(tr.Iterations); end.Verdict.Status != engine.Converged ||
		end.Verdict.Infeasible || end.Spectrum[1] != 0 {
		t.Errorf("%+v with singular values %v", end.Verdict, end.Spectrum[:3])
	}
}

func TestEveryScenarioTakesItsOwnInputsFromFiles(t *testing.T) {
	for _, s := range scenarios.All() {
		if len(s.Inputs) == 0 {
			continue
		}
		generated, request := testrun.Begin(t, scenarios.Setup{Scenario: s.ID}), scenarios.Request{}
		data := s.Generate(generated.Problem)
		for _, in := range s.Inputs {
			if m := data[in.Name]; m != nil {
				if in.Sparse {
					entries, _ := sparse.FromTable(m)
					m = entries.Dense()
				}
				request.Sources = append(request.Sources, in.Name+"="+testrun.FileOfMatrix(t, m))
			}
		}
		read := testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{
			Scenario: s.ID, Solver: generated.Solver.ID, Set: generated.Settings.Assignments(),
		}))
		if !slices.Equal(read.Until(3).X, generated.Until(3).X) {
			t.Errorf("%s runs differently on its data from files", s.ID)
		}
	}
}

func BenchmarkTallTable(b *testing.B) {
	for _, rows := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(rows, "×50"), func(b *testing.B) {
			request := plantedTable(b, 1, rows, 50, one, itself)
			for b.Loop() {
				tr := testrun.Begin(b, testrun.Imported(b, request, scenarios.Setup{}))
				tr.Until(tr.Iterations)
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
		setup := testrun.Imported(t, scenarios.Request{Sources: []string{testrun.FileOf(t, text)}}, scenarios.Setup{})
		if notes := strings.Join(setup.Origin.Notes, "; "); !strings.Contains(notes, want) ||
			(setup.Data["y"].At(0, 0) > 0) != strings.Contains(want, "reversed") {
			t.Errorf("%s: %s", times, notes)
		}
	}
}

func TestTrueAndFalseAreNumbersAndOtherPairsIndicators(t *testing.T) {
	path := testrun.FileOf(t, "plot id,wet,site,y\n7,True,n,5\n8,False,n,1\n9,True,s,8\n10,False,s,4\n11,TRUE,s,8\n")
	for want, columns := range map[int][]string{2: nil, 1: {"wet"}} {
		if got := testrun.Imported(t, scenarios.Request{Sources: []string{path}, Columns: columns},
			scenarios.Setup{}).Origin; len(got.Scaling.Columns) != want || got.Scaling.Columns[0].Mean != 0.6 {
			t.Errorf("%+v, with notes %q", got.Scaling.Columns, got.Notes)
		}
	}
}

func TestAMatrixAndItsTargetAloneAreATable(t *testing.T) {
	files, err := scenarios.Request{Sources: []string{"../../datafile/testdata/plain.npz"}}.Read()
	if err != nil || files.Table() == nil || len(files.Table().Columns) != 4 ||
		files.Table().Target.Values[1] != -1.25 {
		t.Errorf("%+v, %v", files, err)
	}
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func TestALoneNumberDoesNotChooseAScenario(t *testing.T) {
	const text = "# name: m\n# type: scalar\n3\n\n# name: costs\n# type: matrix\n# rows: 2\n# columns: 2\n1 2\n3 4\n"
	files, err := scenarios.Request{Sources: []string{testrun.FileOf(t, text)}}.Read()
	if err == nil {
		_, err = files.Into(t.Context(), scenarios.Setup{})
	}
	if err == nil || !strings.Contains(err.Error(), "no scenario has inputs that match m (1×1), costs (2×2)") {
		t.Error(err)
	}
}
