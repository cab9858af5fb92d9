package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/plot/vg"

	"admmlab/scenarios/labfile"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/export"
	"admmlab/ui/internal/safefile"
)

// findings are what a study has found, in each form that can be asked for.
type findings struct {
	plan  *study.Plan
	table export.Table
	sheet func() (chart.Sheet, error)
	json  func(warnings []string) any
	// These are printed around the table. Any may be empty.
	opening, closing string
	warnings         []string
	saved            *labfile.File // that the study came from, if that holds a run too
}

// addRun puts a run's result in front. In the JSON, the study's fields join the run's.
func (f *findings) addRun(ctx context.Context, r *result, saved labfile.File) {
	var story strings.Builder
	_ = r.print(&story) // a builder cannot fail
	f.opening, f.saved = strings.TrimSpace(story.String()), &saved
	ofStudy := f.json
	f.json = func(warnings []string) any {
		fields := map[string]json.RawMessage{}
		for _, part := range []any{r.asJSON(ctx), ofStudy(append(warnings, r.warnings...))} {
			text, err := json.Marshal(part)
			if err != nil || json.Unmarshal(text, &fields) != nil {
				return part // whose printing then reports the fault
			}
		}
		return fields
	}
}

// figureFlags say how a figure is to look.
type figureFlags struct {
	sizeText  string
	size      vg.Point
	noCaption bool
}

func (f *figureFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.sizeText, "size", "", "the figure's `SIZE` in print, such as 85x60mm")
	cmd.Flags().BoolVar(&f.noCaption, "no-caption", false, "leave the title and the settings out of the figure")
}

func (f *figureFlags) check(plot output) (err error) {
	switch isAsked := f.sizeText != "" || f.noCaption; {
	case isAsked && plot.path == "":
		return errors.New("--size and --no-caption need --plot")
	case isAsked && strings.EqualFold(filepath.Ext(plot.path), export.GIF):
		return errors.New("--size and --no-caption are for .png, .svg and .pdf")
	case f.sizeText != "":
		f.size, err = export.ParseSize(f.sizeText)
	}
	return err
}

// draw says on the terminal if the size has no room for some panels.
func (f *figureFlags) draw(cmd *cobra.Command, w io.Writer, format string, sheet chart.Sheet) error {
	if sheet.Size, sheet.Bare = f.size, f.noCaption; sheet.LeftOut() > 0 {
		fmt.Fprintf(cmd.ErrOrStderr(), "admmlab: %s has no room for %d of the panels\n", f.sizeText, sheet.LeftOut())
	}
	return export.Figure(w, format, chart.Light(), sheet)
}

// studyOutputs are what any study can write.
type studyOutputs struct {
	json              bool
	plot, table, save output
	figureFlags
}

func (o *studyOutputs) register(cmd *cobra.Command, plotUsage string, formats ...string) {
	cmd.Flags().BoolVar(&o.json, "json", false, "print the result as one JSON object")
	o.plot.register(cmd, "plot", plotUsage, formats...)
	o.figureFlags.register(cmd)
	o.table.register(cmd, "table", "write the study's table to this `FILE`: .csv or .tex", export.CSV, export.TeX)
	o.save.register(cmd, "save", "save the experiment, with your data and any study, to this TOML `FILE`")
}

// open protects the data files. An experiment may be saved over the one that it was opened from.
func (o *studyOutputs) open(setup *setupFlags, others ...*output) (discard func(), err error) {
	inputs := setup.dataPaths()
	if setup.path != "" && !safefile.SameFile(setup.path, o.save.path) {
		inputs = append(inputs, setup.path)
	}
	if err := o.figureFlags.check(o.plot); err != nil {
		return nil, err
	}
	return openOutputs(inputs, append(others, &o.plot, &o.table, &o.save)...)
}

// report prints the findings even if a file cannot be written, so that the study is not lost.
func (o *studyOutputs) report(cmd *cobra.Command, found *findings, warnings ...string) error {
	saveErr := errors.Join(
		o.save.write(func(w io.Writer) error { return found.save(cmd.Context(), w) }),
		o.table.write(func(w io.Writer) error { return found.table.Write(w, o.table.format) }),
		o.plot.write(func(w io.Writer) error {
			sheet, err := found.sheet()
			if err != nil {
				return err
			}
			return o.draw(cmd, w, o.plot.format, sheet)
		}),
	)
	warnings, out := append(append([]string{}, found.warnings...), warnings...), cmd.OutOrStdout()
	if o.json {
		return asFailure(errors.Join(saveErr, printJSON(out, found.json(warnings))))
	}
	if found.opening != "" {
		fmt.Fprintf(out, "%s\n\n", found.opening)
	}
	err := found.table.Print(out)
	if found.closing != "" {
		fmt.Fprintf(out, "\n%s\n", found.closing)
	}
	for _, warning := range warnings {
		fmt.Fprintf(out, "warning: %s\n", warning)
	}
	return asFailure(errors.Join(saveErr, err))
}

// save keeps the study beside any run, or else beside its base at iteration 0.
func (f *findings) save(ctx context.Context, w io.Writer) error {
	if f.saved != nil {
		return f.saved.Write(w)
	}
	plan := f.plan
	started, err := plan.Base.Start(ctx, nil, nil)
	if err != nil {
		return err
	}
	file := labfile.File{Record: labfile.RecordOf(plan.Base, started.Run.Snapshot()), Study: plan, Version: version()}
	return file.Write(w)
}

// repeat carries out a saved study.
func repeat(cmd *cobra.Command, plan *study.Plan, assesses bool) (*findings, error) {
	if plan.Family != nil && !plan.IsMap() {
		return runFamily(cmd, plan, nil, tunedJSON{})
	}
	instance, err := plan.Base.Prepare(cmd.Context(), nil)
	if err != nil {
		return nil, err
	}
	if !plan.IsMap() {
		return runRace(cmd, plan, instance, nil)
	}
	m, err := plan.Map(instance)
	if err != nil {
		return nil, err
	}
	m.Assesses = assesses || plan.Family != nil
	return runMap(cmd, chart.Map{Map: m, Shading: usualShading(m)}, instance)
}
