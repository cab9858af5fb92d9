package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios/labfile"
	"admmlab/ui/chart"
	"admmlab/ui/internal/export"
	"admmlab/ui/internal/safefile"
)

// An output is a file that a flag may name. It is opened before the run, so that a bad path costs no work.
type output struct {
	flag, path string
	formats    []string // its allowed endings; any, if nil

	format string
	file   *safefile.File // nil if the flag was not given
}

// openOutputs returns a function that removes whatever has not been written whole.
func openOutputs(inputs []string, outputs ...*output) (discard func(), err error) {
	outputs = slices.DeleteFunc(outputs, func(o *output) bool { return o.path == "" })
	discard = func() {
		for _, o := range outputs {
			o.file.Discard()
		}
	}
	for i, o := range outputs {
		err = o.check(inputs, outputs[:i])
		if err == nil {
			o.file, err = safefile.Create(o.path)
		}
		if err != nil {
			discard()
			return nil, err
		}
	}
	return discard, nil
}

func (o *output) check(inputs []string, others []*output) (err error) {
	if o.formats != nil {
		if o.format, err = export.FormatOf(o.path, o.formats...); err != nil {
			return fmt.Errorf("%s: %w", o.flag, err)
		}
	}
	for _, other := range others {
		if safefile.SameFile(o.path, other.path) {
			return fmt.Errorf("%s and %s both name %s", other.flag, o.flag, o.path)
		}
	}
	for _, input := range inputs {
		if safefile.SameFile(input, o.path) {
			return fmt.Errorf("%s is an input, and would be overwritten", input)
		}
	}
	return nil
}

// write fills the file, if there is one, and moves it into place.
func (o *output) write(content func(io.Writer) error) error {
	if o.file == nil {
		return nil
	}
	if err := content(o.file); err != nil {
		return fmt.Errorf("%s: %w", o.path, err)
	}
	return o.file.Commit()
}

// runOutputs are the files of one run.
type runOutputs struct {
	studyOutputs
	trace, solution output
	panelNames      []string
	panels          []chart.Panel // that they name
}

var figureFormats = []string{export.PNG, export.SVG, export.PDF}

func (o *output) register(cmd *cobra.Command, name, usage string, formats ...string) {
	o.flag, o.formats = "--"+name, formats
	cmd.Flags().Func(name, usage, func(path string) error {
		if o.path != "" {
			return errors.New("it takes one file, and has been given two")
		}
		o.path = path
		return nil
	})
}

func (o *runOutputs) register(cmd *cobra.Command) {
	o.trace.register(cmd, "trace", "write a row for each iteration to this CSV `FILE`")
	o.studyOutputs.register(cmd, "write the four plots to this `FILE`: .png, .svg, .pdf, or an animated .gif",
		export.PNG, export.SVG, export.PDF, export.GIF)
	cmd.Flags().StringSliceVar(&o.panelNames, "panel", nil,
		"plot only these `NAMES`, separated by commas: "+strings.Join(allPanelNames(),
			", ")+"; or any that your method assigns")
	o.solution.register(cmd, "solution", "write the solution to this `FILE`: .csv, or .png for an image",
		export.CSV, export.PNG)
}

func (o *runOutputs) open(setup *setupFlags) (discard func(), err error) {
	if o.panelNames != nil && o.plot.path == "" {
		return nil, errors.New("--panel needs --plot")
	}
	return o.studyOutputs.open(setup, &o.trace, &o.solution)
}

// areOfOneRun reports whether any output was asked for that a study does not have.
func (o *runOutputs) areOfOneRun() bool {
	return o.trace.path != "" || o.solution.path != "" || o.panelNames != nil ||
		strings.EqualFold(filepath.Ext(o.plot.path), export.GIF)
}

// check refuses, before the run, what it will have nothing to write for.
func (o *runOutputs) check(atStart func() export.Run) (err error) {
	if o.solution.format != export.PNG && o.panelNames == nil {
		return nil // without copying a large iterate
	}
	run := atStart()
	if o.solution.format == export.PNG && !run.HasImage() {
		return fmt.Errorf("--solution: %w; write it as .csv", export.ErrNoImage)
	}
	if o.panelNames != nil {
		o.panels, err = panelsOf(run.Shown, o.panelNames)
	}
	return err
}

// plots reports whether a panel is wanted, and so whatever it shows must be worked out.
func (o *runOutputs) plots(panel chart.Panel, run chart.Run) bool {
	return (o.panels != nil || o.plot.file != nil) && export.Shows(panel, run, o.panels)
}

func (o *runOutputs) newTrace(solver engine.Info) *export.Trace {
	if o.trace.file == nil {
		return nil
	}
	return export.NewTrace(o.trace.file, solver)
}

// write keeps the pins and the texts of the file that the run came from.
func (o *runOutputs) write(cmd *cobra.Command, run export.Run, file labfile.File) error {
	file.Record, file.Answer, file.Version = run.Record, run.Shown.X, version()
	return errors.Join(
		o.save.write(file.Write),
		o.trace.write(func(io.Writer) error { return nil }), // it was filled as the run went
		o.solution.write(func(w io.Writer) error {
			if o.solution.format == export.PNG {
				return run.Image(w)
			}
			return run.Solution(w)
		}),
		o.plot.write(func(w io.Writer) error {
			if o.plot.format == export.GIF {
				return run.Animation(cmd.Context(), w, chart.Light(), o.panels...)
			}
			return o.draw(cmd, w, o.plot.format, run.Sheet(o.panels...))
		}),
	)
}
