package mpec

import (
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// exactness holds for a weight on |r| above L/σ, where f is L-Lipschitz and σ is the least singular value of B.
func (p *Problem) exactness(s engine.Settings, claim string, weight float64) []engine.Condition {
	threshold := p.Weigh(s).Threshold
	if threshold == 0 {
		return nil
	}
	least, _ := p.B.Spectrum()
	if second, ok := p.B.(linalg.SecondDifferences); ok { // which bounds σ only by 0, though it is onto
		least = leastOfSecondDifferences(second.N)
	}
	onto := engine.Above("B is onto: a bound on σ > 0", math.Sqrt(least), 0)
	if !onto.Holds {
		return []engine.Condition{onto}
	}
	return append([]engine.Condition{onto, engine.Above(claim, weight, threshold)}, extensionsInUse(s)...)
}

// leastOfSecondDifferences bounds σ² from below, by the product of those of two first differences.
func leastOfSecondDifferences(n int) float64 {
	outer, _ := linalg.Differences{N: n - 1}.Spectrum()
	inner, _ := linalg.Differences{N: n}.Spectrum()
	return outer * inner
}

// extensionsInUse returns a failed condition for each setting that takes a method beyond the paper.
func extensionsInUse(s engine.Settings) (failed []engine.Condition) {
	for _, key := range []string{engine.Alpha, engine.Beta} {
		if p, declared := s.Param(key); declared && s.Get(key) != 1 {
			failed = append(failed, engine.Exactly(p.Label()+" = 1", s.Get(key), 1))
		}
	}
	return failed
}

func penaltyTheory(p *Problem, s engine.Settings) engine.Theory {
	return engine.Theory{
		Source: paper + ", Theorem 4", Conditions: p.exactness(s, "ρ > L/σ", s.Get(engine.Rho)),
		Gist: "exactness",
		Promise: "the penalty is exact from the start: its local solutions have at most k nonzeros. " +
			"Doubling gets there from any ρ, and usually finds a better one",
	}
}

func alternatingTheory(p *Problem, s engine.Settings) engine.Theory {
	return engine.Theory{
		Source: paper + ", Theorem 7", Conditions: p.exactness(s, "η > L/σ", s.Get(keyEta)),
		Gist: "exactness",
		Promise: "the multipliers are large enough from the start: " +
			"every local solution has at most k nonzeros. They grow by themselves from any η",
	}
}

// Merit is the penalised objective. With an exact x-step and β = 1, it would never rise between doublings of ρ.
func (*epm) Merit(m engine.Measures) float64 { return m.Objective + m.Penalty*m.Feasibility }
