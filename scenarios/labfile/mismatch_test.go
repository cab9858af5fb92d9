package labfile

import (
	"slices"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
)

func convergedFile(t *testing.T) *File {
	e, err := scenarios.Setup{Scenario: "saddle-2d", Set: []string{"beta=0.2"}}.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	started, err := e.Start(t.Context(), nil, nil)
	if err == nil {
		err = started.Run.Solve(t.Context(), e.Iterations, nil)
	}
	if err != nil || started.Run.Verdict().Status != engine.Converged {
		t.Fatal("the run has not converged: ", err)
	}
	end := started.Run.Snapshot()
	return &File{Record: RecordOf(e, end), Answer: end.X}
}

func TestOnlyADifferenceBeyondRoundingIsReportedAndItsSizeIsStated(t *testing.T) {
	saved := convergedFile(t)
	for name, c := range map[string]struct {
		edit func(*File)
		want string
	}{
		"the last digits":  {func(f *File) { f.Objective *= 1 + 1e-9 }, ""},
		"a sooner stop":    {func(f *File) { f.Iteration-- }, ""},
		"a later stop":     {func(f *File) { f.Iteration += 2 }, ""},
		"another value":    {func(f *File) { f.Objective /= 1.08 }, "8% below the saved"},
		"another verdict":  {func(f *File) { f.Status = "stalled" }, "where the saved run was stalled"},
		"another solution": {func(f *File) { f.Answer = []float64{-3, -2} }, "x is 200% away"},
	} {
		f := *saved
		c.edit(&f)
		reopened, err := parse(written(t, &f))
		if err != nil || !slices.Equal(reopened.Answer, f.Answer) {
			t.Fatalf("%s: %+v, %v", name, reopened, err)
		}
		end := replayed(t, reopened.Record)
		got := reopened.Difference(end)
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") || end.Verdict.Status != engine.Converged {
			t.Errorf("%s: %v, with %q", name, end.Verdict.Status, got)
		}
	}
}
