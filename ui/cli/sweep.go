package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/export"
)

type sweepFlags struct {
	setupFlags
	x, y, shade, span string
	out               studyOutputs
}

func sweepCommand() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:     "sweep SCENARIO|FILE --x KEY=LO:HI:N [--y KEY=LO:HI:N]",
		Short:   "Run a grid of settings: the stability map",
		Example: "  admmlab sweep saddle-2d --x beta=0.01:1:48 --y rho=0.1:10:48 --plot map.png",
		Args:    oneScenario,
		RunE:    withArgument(f.run),
	}
	cmd.Flags().StringVar(&f.x, "x", "",
		"the setting across, as `KEY=LO:HI:N`; the N values are spaced as its slider is. A choice takes KEY=A,B")
	cmd.Flags().StringVar(&f.y, "y", "", "the setting upwards, as `KEY=LO:HI:N`")
	limitUsage := fmt.Sprintf("allow each cell `N` iterations (default: the scenario's, but at most %d)",
		study.SweepIterations)
	f.setupFlags.register(cmd, limitUsage)
	f.familyFlags.register(cmd)
	f.out.register(cmd, "write the map to this `FILE`: .png, .svg or .pdf", figureFormats...)
	cmd.Flags().StringVar(&f.shade, "shade", "",
		"shade the map by this `FIGURE`: iterations, objective, support, or the share of a family that converged")
	cmd.Flags().StringVar(&f.span, "range", "", "what the colour bar covers, as `LO:HI`")
	return cmd
}

func (f *sweepFlags) newMap(e scenarios.Experiment, in *scenarios.Instance) (*study.Map, error) {
	among := []engine.Settings{e.Settings}
	if e.Generated() {
		among = append(among, e.Problem)
	}
	var y study.Axis
	x, err := study.ParseAxis(f.x, in.Task(e.Solver), among...)
	if err == nil && f.y != "" {
		y, err = study.ParseAxis(f.y, in.Task(e.Solver), among...)
	}
	if err == nil && f.seeds != "" && (x.Key == "seed" || y.Key == "seed") {
		err = errors.New("--seeds already varies the seed")
	}
	if err != nil {
		return nil, err
	}
	m, err := study.NewMap(e, in, x, y, cmp.Or(f.iters, min(e.Iterations, study.SweepIterations)))
	if err == nil {
		m.Variant, m.Family, m.Assesses = f.variants(e), f.family, f.out.json || f.family != nil
	}
	return m, err
}

// usualShading is by iterations, except on a family's grid.
func usualShading(m *study.Map) chart.Shading {
	if m.Family != nil && !m.IsCurve() {
		return chart.ByShare
	}
	return chart.BySpeed
}

func (f *sweepFlags) shown(m *study.Map, instance *scenarios.Instance) (shown chart.Map, err error) {
	shown = chart.Map{Map: m, Shading: usualShading(m)}
	if f.shade != "" {
		names := chart.Shadings(m.Family != nil, instance.Truth != nil)
		if !slices.Contains(names, f.shade) {
			return shown, &engine.UnknownError{Kind: "shading", Name: f.shade, Known: names}
		}
		shown.Shading = chart.ShadingNamed(f.shade)
	}
	shown.Range, err = chart.ParseRange(f.span)
	return shown, err
}

func (f *sweepFlags) run(cmd *cobra.Command, scenario string) error {
	if f.x == "" {
		return errors.New("sweep needs --x KEY=LO:HI:N, such as --x rho=0.1:10:20")
	}
	e, err := f.experiment(cmd, scenario)
	if err != nil {
		return err
	}
	instance, err := e.Prepare(cmd.Context(), nil)
	if err != nil {
		return err
	}
	m, err := f.newMap(e, instance)
	if err != nil {
		return err
	}
	shown, err := f.shown(m, instance)
	if err != nil {
		return err
	}
	discard, err := f.out.open(&f.setupFlags)
	if err != nil {
		return err
	}
	defer discard()
	found, err := runMap(cmd, shown, instance)
	if err != nil {
		return err
	}
	return f.out.report(cmd, found)
}

func runMap(cmd *cobra.Command, shown chart.Map, instance *scenarios.Instance) (*findings, error) {
	m := shown.Map
	if err := fill(cmd, m); err != nil {
		return nil, err
	}
	found := &findings{plan: m.Plan(), table: export.MapTable(m), warnings: m.Cell(0, 0).Refusals()}
	found.sheet = func() (chart.Sheet, error) {
		if m.IsCurve() {
			shown.Present, _ = instance.Task(m.Solver).Resolve(m.Settings)
		}
		return export.MapSheet(shown), errors.Join(m.TryRules(cmd.Context()), m.Predict(cmd.Context()))
	}
	found.json = func([]string) any {
		var out struct {
			Cells []cellJSON `json:"cells"`
		}
		for cell := range m.Cells() {
			out.Cells = append(out.Cells, cellAsJSON(m, cell))
		}
		return out
	}
	return found, nil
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
	familyJSON
}

func outcomeAsJSON(o study.Outcome, params ...engine.Param) cellJSON {
	out := cellJSON{Params: map[string]any{}, Message: o.Headline, familyJSON: familyAsJSON(o)}
	status := o.Status.String()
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
