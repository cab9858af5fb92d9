package cli

import (
	"fmt"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/study"
)

// A result is a finished run.
type result struct {
	scenarios.Experiment
	instance *scenarios.Instance
	end      *engine.Snapshot
	// turns holds the run as it stood before each scheduled change.
	turns       []*engine.Snapshot
	assessment  scenarios.Assessment    // of end
	explanation *experiment.Explanation // of end, if one was asked for
	reference   *experiment.Reference   // likewise
	run         *engine.Run
	elapsed     time.Duration
	tuning      *study.Tuning // that chose the settings, or nil
	limit       int           // of iterations
	strayedFrom *labfile.File // whose replay has ended elsewhere, or nil
	warnings    []string
}

func (r *result) report(s *engine.Snapshot) scenarios.Report {
	var assessment scenarios.Assessment
	if s == r.end {
		assessment = r.assessment
	}
	return r.instance.Report(r.Solver, s, assessment).Halted("Undecided")
}

func (r *result) findWarnings() []string {
	warnings := append([]string{}, r.instance.Warnings...)
	if caveat := r.report(r.end).Caveat; caveat != "" {
		warnings = append(warnings, caveat)
	}
	if reminder := experiment.MistakenAlpha(r.end.Settings); reminder != "" {
		warnings = append(warnings, reminder)
	}
	if missed := len(r.Changes) - len(r.end.Changes); missed > 0 {
		warning := fmt.Sprintf("the run ended at iteration %d, with %d of the --at changes still to come",
			r.end.Iteration, missed)
		warnings = append(warnings, warning)
	}
	if n := len(r.end.Changes); n > 0 && r.end.Iteration > 0 && r.end.Changes[n-1].Iteration == r.end.Iteration {
		warnings = append(warnings, "the last change came as the run ended, so the steps under it are still to come")
	}
	for _, s := range []engine.Settings{r.Problem, r.end.Settings} {
		for _, p := range s.Params() {
			if why := s.Idle(p.Key); why != "" && s.Get(p.Key) != r.defaultOf(p) {
				warnings = append(warnings, p.Key+" has "+why)
			}
		}
	}
	for _, p := range r.Problem.Params() {
		if !r.Generated() && p.Derived == nil && r.Problem.Get(p.Key) != p.Default {
			warnings = append(warnings, p.Key+" has no effect, since your data replace the generator")
		}
	}
	return warnings
}

// defaultOf returns a setting's default as a plain number.
func (r *result) defaultOf(p engine.Param) float64 {
	if p.Unit == "" {
		return p.Default
	}
	return p.Default * r.instance.Task(r.Solver).Measure(p.Unit)
}
