package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/ui/internal/export"
)

// resultJSON is what run --json prints. A nil pointer is null.
type resultJSON struct {
	Scenario     string             `json:"scenario"`
	Solver       string             `json:"solver"`
	Params       map[string]any     `json:"params"`
	Changes      []changeJSON       `json:"changes"`
	Status       string             `json:"status"`
	Solved       bool               `json:"solved"`
	Check        *checkJSON         `json:"check"`
	Period       *float64           `json:"period"`
	Iterations   int                `json:"iterations"`
	Objective    *float64           `json:"objective"`
	Feasibility  *float64           `json:"feasibility"`
	Nonzeros     *int               `json:"nonzeros"`
	X            []float64          `json:"x"`
	Variables    map[string]any     `json:"variables,omitempty"`
	Splitting    []string           `json:"splitting,omitempty"`
	Multipliers  []float64          `json:"multipliers"`
	Gradients    *float64           `json:"gradients"`
	Optimum      *float64           `json:"optimum"`
	Maximum      *float64           `json:"maximum"`
	Saved        *savedJSON         `json:"saved,omitempty"`
	Finished     *finishedJSON      `json:"finished"`
	Minima       []float64          `json:"minima,omitempty"`
	Selected     []string           `json:"selected"`
	Coefficients map[string]float64 `json:"coefficients"`
	Intercept    *float64           `json:"intercept"`
	Classes      []string           `json:"classes,omitempty"`
	Certificate  *certificateJSON   `json:"certificate"`
	Proof        *proofJSON         `json:"proof"`
	tunedJSON
	Seconds  float64  `json:"seconds"`
	Message  string   `json:"message"`
	Warnings []string `json:"warnings"`
}

type finishedJSON struct {
	Objective float64   `json:"objective"`
	Nonzeros  int       `json:"nonzeros"`
	X         []float64 `json:"x"`
}

// savedJSON is the end that a file records.
type savedJSON struct {
	Status     string    `json:"status"`
	Iterations int       `json:"iterations"`
	Objective  float64   `json:"objective"`
	X          []float64 `json:"x"`
}

type checkJSON struct {
	Violation  float64 `json:"violation"`
	Optimality float64 `json:"optimality"`
}

type proofJSON struct {
	Kind   string    `json:"kind"`
	Rows   []int     `json:"rows"`
	Vector []float64 `json:"vector"`
}

type certificateJSON struct {
	Holds    bool    `json:"holds"`
	Residual float64 `json:"residual"`
}

type changeJSON struct {
	Iteration int    `json:"iteration"`
	Key       string `json:"key"`
	Value     any    `json:"value"`
}

func (r *result) asJSON(ctx context.Context) resultJSON {
	end, report := r.end, r.report(r.end)
	out := resultJSON{
		Scenario: r.Scenario.ID, Solver: r.Solver.ID, Params: map[string]any{}, Changes: []changeJSON{},
		Status: report.Status.String(), Iterations: end.Iteration, X: r.instance.InOwnUnits(end.X),
		Seconds: r.elapsed.Seconds(), Warnings: r.warnings,
		Message:     strings.Join(strings.Fields(report.OfTheRun()+" "+r.Choice(end.Initial)+" "+report.Answer), " "),
		Multipliers: r.instance.Multipliers(ctx, r.Solver, end, r.assessment),
	}
	for _, s := range r.settingsInUse() {
		for _, p := range s.Params() {
			out.Params[p.Key] = valueJSON(p, s.Get(p.Key))
		}
	}
	for _, c := range end.Changes {
		p, _ := end.Settings.Param(c.Key)
		out.Changes = append(out.Changes, changeJSON{c.Iteration, c.Key, valueJSON(p, c.Value)})
	}
	if end.Verdict.Period != 0 {
		out.Period = &end.Verdict.Period
	}
	if end.Iteration > 0 { // the driver keeps only finite iterates
		out.Objective, out.Feasibility, out.Nonzeros = &end.Objective, &end.Feasibility, &end.Nonzeros
	}
	out.tunedJSON = tunedAsJSON(r.tuning, r.limit)
	if end.Gradients != 0 {
		out.Gradients = &end.Gradients
	}
	if f := r.strayedFrom; f != nil {
		out.Saved = &savedJSON{f.Status, f.Iteration, f.Objective, nil}
		if len(f.Answer) == len(end.X) {
			out.Saved.X = r.instance.InOwnUnits(f.Answer)
		}
	}
	r.addAssessment(&out)
	return out
}

func (r *result) addAssessment(out *resultJSON) {
	end := r.end
	out.Variables, out.Splitting = variablesJSON(r.instance.Variables, r.assessment.Answer(end).X), r.instance.Splitting
	out.Solved = r.instance.IsSolved(r.assessment)
	if c := r.assessment.Check; c != nil && !math.IsNaN(0*(c.Violation+c.Optimality)) {
		out.Check = &checkJSON{c.Violation, c.Optimality}
	}
	if p := r.assessment.Proof; p != nil {
		out.Proof = &proofJSON{p.Kind, append([]int{}, p.Rows...), p.Vector}
	}
	if search := r.assessment.Search; search != nil {
		out.Minima = search.Minima
	}
	if best := r.assessment.Optimum; best != nil {
		out.Optimum = &best.Objective
	}
	if maximum, found := r.instance.Maximum(end, r.assessment); found {
		out.Maximum = &maximum
	}
	if point := r.assessment.Finished; point != nil {
		out.Finished = &finishedJSON{point.Objective, point.Nonzeros, r.instance.InOwnUnits(point.X)}
	}
	if model := r.instance.Model(end, r.assessment); model != nil && model.IsFinite() {
		out.Selected, out.Coefficients = []string{}, map[string]float64{}
		out.Intercept, out.Classes = &model.Intercept, r.Origin.Scaling.Classes
		for _, term := range model.Terms {
			out.Selected, out.Coefficients[term.Name] = append(out.Selected, term.Name), term.Coefficient
		}
	}
	if c := r.assessment.Certificate; c != nil && !math.IsNaN(c.Residual-c.Residual) {
		out.Certificate = &certificateJSON{c.Holds(), c.Residual}
	}
}

// variablesJSON gives each in its shape: a number, a list, or a list of rows.
func variablesJSON(variables []experiment.Variable, x []float64) map[string]any {
	shaped := map[string]any{}
	for _, v := range variables {
		switch entries := v.Of(x); {
		case !v.IsArray:
			shaped[v.Name] = entries[0]
		case v.Rows > 1 && v.Cols > 1:
			shaped[v.Name] = slices.Collect(slices.Chunk(entries, v.Cols))
		default:
			shaped[v.Name] = entries
		}
	}
	return shaped
}

// settingsInUse leaves out the generator's settings when it had no part in the problem.
func (r *result) settingsInUse() []engine.Settings {
	if r.Generated() {
		return []engine.Settings{r.end.Initial, r.Problem}
	}
	return []engine.Settings{r.end.Initial}
}

// valueJSON returns a number, or the word that stands for one.
func valueJSON(p engine.Param, value float64) any {
	if p.Choices != nil || p.Auto && value == 0 {
		return p.Format(value)
	}
	return value
}

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func (r *result) heading() string { return r.Scenario.Title + ", " + r.Solver.Name }

func (r *result) settingsLine() string {
	var assignments []string
	for _, s := range r.settingsInUse() {
		assignments = append(assignments, s.Assignments()...)
	}
	return strings.Join(assignments, "  ")
}

// print tells the run's story: the verdict before each change, and at the end.
func (r *result) print(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n%s\n", r.heading(), r.settingsLine())
	if choice := r.Choice(r.end.Initial); choice != "" {
		fmt.Fprintf(&b, "%s --plain gives the textbook method.\n", choice)
	}
	if r.tuning != nil && r.tuning.After != nil {
		fmt.Fprintf(&b, "\n%s\n", strings.TrimSpace(r.tuning.String()+"\n"+describeOSQP(r.tuning, r.limit)))
	}
	changes := r.end.Changes
	printChanges := func(upTo int) {
		for ; len(changes) > 0 && changes[0].Iteration <= upTo; changes = changes[1:] {
			p, _ := r.end.Settings.Param(changes[0].Key)
			fmt.Fprintf(&b, "  → %s=%s\n", p.Key, p.Format(changes[0].Value))
		}
	}
	printChanges(0)
	var report scenarios.Report
	for _, s := range append(slices.Clone(r.turns), r.end) {
		report = r.report(s)
		halves := strings.TrimSpace(report.OfTheRun() + "\n" + report.Answer)
		fmt.Fprintf(&b, "\nIteration %d: %s. %s\n", s.Iteration, report.Headline, halves)
		printChanges(s.Iteration)
	}
	if offer := report.Offer; offer != nil {
		fmt.Fprintf(&b, "To %s, add: %s\n", offer.Label, r.flagsFor(offer))
	}
	if r.end.Verdict.Status == engine.Undecided {
		b.WriteString("It stopped at the limit of iterations; --iters allows more.\n")
	}
	if r.end.Iteration > 0 {
		fmt.Fprintf(&b, "\nobjective %.6g  feasibility %.3g  nonzeros %d",
			r.Stated(r.end.Objective), r.end.Feasibility, r.end.Nonzeros)
		if r.end.Gradients != 0 {
			fmt.Fprintf(&b, "  gradients %.0f", r.end.Gradients)
		}
		fmt.Fprintf(&b, "  seconds %.3g\n", r.elapsed.Seconds())
	}
	r.printModel(&b)
	for _, warning := range r.warnings {
		if warning != report.Caveat {
			fmt.Fprintf(&b, "warning: %s\n", warning)
		}
	}
	if f := r.strayedFrom; f != nil && len(f.Answer) == len(r.end.X) {
		fmt.Fprintf(&b, "%s --json gives it in full.\n", export.DescribeSavedAnswer(f, r.instance))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// flagsFor returns the flags that repeat the trial run on which an offer rests.
func (r *result) flagsFor(offer *scenarios.Offer) string {
	var flags []string
	prefix, goesOn := "--set ", !offer.Restarts && r.end.Verdict.Status != engine.Diverged
	if goesOn {
		prefix = fmt.Sprintf("--at %d:", r.end.Iteration)
	}
	for _, p := range r.end.Settings.Differences(offer.Settings) {
		flags = append(flags, prefix+p.Key+"="+offer.Settings.Text(p.Key))
	}
	if goesOn {
		flags = append(flags, fmt.Sprint("--iters ", r.end.Iteration+r.Scenario.Iterations))
	}
	return strings.Join(flags, " ")
}

func (r *result) printModel(out io.Writer) {
	model := r.instance.Model(r.end, r.assessment)
	if model == nil {
		return
	}
	w, scaling := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0), r.Origin.Scaling
	fmt.Fprintf(w, "\nThe model of %s", scaling.Target.Name)
	if scaling.Classes != nil {
		fmt.Fprintf(w, ", which is positive for %s and negative for %s", scaling.Classes[1], scaling.Classes[0])
	}
	fmt.Fprintf(w, ":\n  (intercept)\t% .6g\n", model.Intercept)
	for _, term := range model.Terms {
		fmt.Fprintf(w, "  %s\t% .6g\n", term.Name, term.Coefficient)
	}
	w.Flush()
}
