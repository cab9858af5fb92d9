package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"admmlab/scenarios/experiment"
	"admmlab/scenarios/labfile"
	"admmlab/ui/chart"
)

func explainCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "explain SCENARIO|FILE",
		Short: "Run a set-up, and say why it oscillates or converges",
		Example: "  admmlab explain l0-regression --plot eigenvalues.png\n" +
			"  admmlab explain saddle-2d --set beta=1 --json",
		Args: oneScenario,
		RunE: func(cmd *cobra.Command, args []string) error { return flags.explain(cmd, args[0]) },
	}
	flags.setupFlags.register(cmd, "run at most `N` iterations first (default: the scenario's; see list)")
	cmd.Flags().BoolVar(&flags.out.json, "json", false, "print the explanation as one JSON object")
	flags.out.plot.register(cmd, "plot", "draw the eigenvalues in this `FILE`: .png, .svg or .pdf", figureFormats...)
	flags.out.figureFlags.register(cmd)
	return cmd
}

func (f *runFlags) explain(cmd *cobra.Command, arg string) error {
	e, err := f.experiment(cmd, arg)
	if err != nil {
		return interrupted(cmd, err)
	}
	discard, err := f.out.open(&f.setupFlags)
	if err != nil {
		return err
	}
	defer discard()

	f.out.panels = []chart.Panel{chart.Eigenvalues}
	r, err := f.solve(cmd, e)
	if err != nil {
		return interrupted(cmd, err)
	}
	r.warnings = append(r.warnings, f.ignored...)
	saveErr := f.out.write(cmd, r.exported(r.end), labfile.File{})
	if f.out.json {
		return asFailure(errors.Join(saveErr, printJSON(cmd.OutOrStdout(), r.explanationJSON())))
	}
	return asFailure(errors.Join(saveErr, r.printExplanation(cmd.OutOrStdout())))
}

// explanationJSON is what explain --json prints. A nil pointer is null.
type explanationJSON struct {
	Scenario     string             `json:"scenario"`
	Solver       string             `json:"solver"`
	Status       string             `json:"status"`
	Kind         string             `json:"kind"`
	Radius       *float64           `json:"radius"`
	Period       *float64           `json:"period"`
	ObservedRate *float64           `json:"observed_rate"`
	Eigenvalues  [][2]float64       `json:"eigenvalues"`
	Neutral      int                `json:"neutral"`
	Complete     bool               `json:"complete"`
	Boundaries   map[string]float64 `json:"boundaries"`
	Cure         map[string]any     `json:"cure"`
	Message      string             `json:"message"`
	Warnings     []string           `json:"warnings"`
}

func (r *result) explanationJSON() explanationJSON {
	e := r.explanation
	out := explanationJSON{
		Scenario: r.Scenario.ID, Solver: r.Solver.ID, Status: r.report(r.end).Status.String(), Kind: e.Kind(),
		Eigenvalues: [][2]float64{}, Neutral: e.Neutral, Complete: e.Complete, Boundaries: map[string]float64{},
		Message: e.Why(r.end), Warnings: r.warnings,
	}
	for _, value := range e.Eigenvalues {
		out.Eigenvalues = append(out.Eigenvalues, [2]float64{real(value), imag(value)})
	}
	if e.Eigenvalues != nil {
		out.Radius = &e.Radius
	}
	if e.Period > 0 {
		out.Period = &e.Period
	}
	if rate := experiment.ObservedRate(r.end); rate > 0 && e.Kind() == experiment.KindStable {
		out.ObservedRate = &rate
	}
	for _, b := range e.Boundaries {
		out.Boundaries[b.Key] = b.Value
	}
	if e.Offer != nil {
		out.Cure = map[string]any{}
		for _, p := range r.end.Settings.Differences(e.Offer.Settings) {
			out.Cure[p.Key] = valueJSON(p, e.Offer.Settings.Get(p.Key))
		}
	}
	return out
}

func (r *result) printExplanation(w io.Writer) error {
	e := r.explanation
	var text strings.Builder
	row := func(name, value string) { fmt.Fprintf(&text, "%-12s %s\n", name, value) }
	fmt.Fprintf(&text, "%s, %s: %s at iteration %d.\n%s\n\n",
		r.Scenario.Title, r.Solver.Name, strings.ToLower(r.report(r.end).Headline), r.end.Iteration, e.Why(r.end))
	row("kind", e.Kind())
	if e.Eigenvalues != nil {
		row("radius", fmt.Sprintf("%.5f", e.Radius))
	}
	if e.Period > 0 {
		row("period", experiment.Number(e.Period, 3))
	}
	const listed = 4
	for i, value := range e.Eigenvalues[:min(len(e.Eigenvalues), listed)] {
		name := [listed]string{"eigenvalues"}[i]
		row(name, experiment.Typeset(fmt.Sprintf("%.4f %+.4fi", real(value), imag(value))))
	}
	if len(e.Eigenvalues) > listed || e.Neutral > 0 {
		row("", fmt.Sprintf("%d smaller, and %d equal to 1", max(len(e.Eigenvalues)-listed, 0), e.Neutral))
	}
	for _, b := range e.Boundaries {
		row("boundary", b.Prediction)
	}
	if e.Offer != nil {
		row("cure", e.Offer.Label+", which settled in a trial")
	}
	for _, warning := range r.warnings {
		row("warning", warning)
	}
	_, err := io.WriteString(w, text.String())
	return err
}
