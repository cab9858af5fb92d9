package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/export"
)

type sweepFlags struct {
	setupFlags
	x, y string
	plot output
	json bool
	task engine.Task // of the map's own experiment
}

func sweepCommand() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:     "sweep SCENARIO|FILE --x KEY=LO:HI:N [--y KEY=LO:HI:N]",
		Short:   "Run a grid of settings: the stability map",
		Example: "  admmlab sweep saddle-2d --x beta=0.01:1:48 --y rho=0.1:10:48 --plot map.png",
		Args:    oneScenario,
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&f.x, "x", "",
		"the setting across, as `KEY=LO:HI:N`; the N values are spaced as its slider is. A choice takes KEY=A,B")
	cmd.Flags().StringVar(&f.y, "y", "", "the setting upwards, as `KEY=LO:HI:N`")
	limitUsage := fmt.Sprintf("allow each cell `N` iterations (default: the scenario's, but at most %d)",
		study.SweepIterations)
	f.register(cmd, limitUsage)
	cmd.Flags().BoolVar(&f.json, "json", false, "print the cells as one JSON object")
	f.plot = output{flag: "--plot", formats: []string{export.PNG, export.SVG, export.PDF}}
	cmd.Flags().StringVar(&f.plot.path, "plot", "", "write the map to this `FILE`: .png, .svg or .pdf")
	return cmd
}

func (f *sweepFlags) newMap(cmd *cobra.Command, scenario string) (*study.Map, error) {
	if f.x == "" {
		return nil, errors.New("sweep needs --x KEY=LO:HI:N, such as --x rho=0.1:10:20")
	}
	e, err := f.experiment(cmd, scenario)
	if err != nil {
		return nil, err
	}
	among := []engine.Settings{e.Settings}
	if e.Generated() {
		among = append(among, e.Problem)
	}
	instance, err := e.Prepare(cmd.Context(), nil)
	if err != nil {
		return nil, err
	}
	var x, y study.Axis
	f.task = instance.Task(e.Solver)
	x, err = study.ParseAxis(f.x, f.task, among...)
	if err == nil && f.y != "" {
		y, err = study.ParseAxis(f.y, f.task, among...)
	}
	if err != nil {
		return nil, err
	}
	m, err := study.NewMap(e, instance, x, y, cmp.Or(f.iters, min(e.Iterations, study.SweepIterations)))
	if err == nil {
		m.Variant, m.Assesses = f.variants(e), f.json
	}
	return m, err
}

func (f *sweepFlags) run(cmd *cobra.Command, scenario string) error {
	m, err := f.newMap(cmd, scenario)
	if err != nil {
		return interrupted(cmd, err)
	}
	discard, err := openOutputs(f.dataPaths(), &f.plot)
	if err != nil {
		return err
	}
	defer discard()
	if err := fill(cmd, m); err != nil {
		return interrupted(cmd, err)
	}
	saveErr := f.plot.write(func(w io.Writer) error {
		if err := errors.Join(m.TryRules(cmd.Context()), m.Predict(cmd.Context())); err != nil {
			return err
		}
		shown := chart.Map{Map: m}
		if m.IsCurve() {
			shown.Present, _ = f.task.Resolve(m.Settings)
		}
		return export.Figure(w, f.plot.format, chart.Light(), export.MapSheet(shown))
	})
	if !f.json {
		return asFailure(errors.Join(saveErr, printCells(cmd.OutOrStdout(), m)))
	}
	var cells []cellJSON
	for cell := range m.Cells() {
		cells = append(cells, cellAsJSON(m, cell))
	}
	return asFailure(errors.Join(saveErr, printJSON(cmd.OutOrStdout(), struct {
		Cells []cellJSON `json:"cells"`
	}{cells})))
}

func fill(cmd *cobra.Command, m *study.Map) error {
	status, done := newStatusLine(cmd.ErrOrStderr()), make(chan error)
	defer status.clear()
	go func() { done <- m.Fill(cmd.Context()) }()
	for {
		select {
		case err := <-done:
			return err
		case <-time.After(200 * time.Millisecond):
			filled, all := m.Progress()
			status.show(fmt.Sprintf("%d of %d cells", filled, all))
		}
	}
}

// cellJSON has null for all but params and message if its settings were refused.
type cellJSON struct {
	Params     map[string]any `json:"params"`
	Status     *string        `json:"status"`
	Solved     *bool          `json:"solved,omitempty"`
	Iterations *int           `json:"iterations"`
	Objective  *float64       `json:"objective"`
	Radius     float64        `json:"spectral_radius,omitempty"`
	Message    string         `json:"message"`
}

func outcomeAsJSON(o study.Outcome, params ...engine.Param) cellJSON {
	out, status := cellJSON{Params: map[string]any{}, Message: o.Headline}, o.Status.String()
	for _, p := range params {
		out.Params[p.Key] = valueJSON(p, o.Settings.Get(p.Key))
	}
	if o.Refusal != nil {
		out.Message = o.Refusal.Error()
		return out
	}
	out.Status, out.Iterations = &status, &o.Iteration
	if o.Iteration > 0 {
		out.Objective = &o.Objective
	}
	return out
}

func cellAsJSON(m *study.Map, cell *study.Cell) cellJSON {
	out := outcomeAsJSON(cell.Outcome)
	out.Solved = &cell.Solved
	out.Params[m.X.Key] = axisJSON(m.X, cell.Column)
	if m.Y.Key != "" {
		out.Params[m.Y.Key] = axisJSON(m.Y, cell.Row)
	}
	if cell.Radius > 0 && cell.Radius <= math.MaxFloat64 {
		out.Radius = cell.Radius
	}
	return out
}

func axisJSON(a study.Axis, i int) any {
	if a.Choices != nil {
		return a.Format(a.Values[i])
	}
	return a.Values[i]
}

func printCells(out io.Writer, m *study.Map) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.DiscardEmptyColumns)
	fmt.Fprintf(w, "%s\v%s\vverdict\viterations\vobjective\n", m.X.Key, m.Y.Key)
	for cell := range m.Cells() {
		x, y := m.X.Brief(m.X.Values[cell.Column]), ""
		if m.Y.Key != "" {
			y = m.Y.Brief(m.Y.Values[cell.Row])
		}
		if cell.Refusal != nil {
			fmt.Fprintf(w, "%s\v%s\vrefused\v-\v%v\n", x, y, cell.Refusal)
		} else {
			verdict := strings.ToLower(cell.Headline)
			fmt.Fprintf(w, "%s\v%s\v%s\v%d\v%.6g\n", x, y, verdict, cell.Iteration, m.Stated(cell.Objective))
		}
	}
	return w.Flush()
}
