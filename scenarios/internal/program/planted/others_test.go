package planted_test

import (
	"encoding/json"
	"testing"

	"admmlab/engine/prox"
	"admmlab/scenarios/internal/testrun"
)

// BenchmarkOtherSolvers puts the survey's LPs and QPs to OSQP and SCS, in the Python that PYTHON names.
func BenchmarkOtherSolvers(b *testing.B) {
	var samples []sample
	var problems []map[string][]float64
	for i := range surveyed {
		s, problem := sampleOf(firstSurveyed+i), map[string][]float64{}
		if s.given.cone != nil {
			continue
		}
		for name, array := range s.asQP() {
			for _, value := range array.RawMatrix().Data {
				problem[name] = append(problem[name], prox.Clip(value, -1e300, 1e300))
			}
		}
		samples, problems = append(samples, s), append(problems, problem)
	}
	text, _ := json.Marshal(problems)
	path := testrun.FileOf(b, string(text))
	for _, solver := range []string{"osqp", "scs"} {
		var claims []claim
		var counted tally
		if err := json.Unmarshal(testrun.Python(b, "planted.py", solver, path), &claims); err != nil {
			b.Fatal(err)
		}
		for i, c := range claims {
			counted.add(samples[i], c)
		}
		b.Logf("%s: %v", solver, counted)
	}
}
