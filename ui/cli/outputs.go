package cli

import (
	"errors"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/ui/chart"
)

// outputs are the files that a run writes. Either may be nil. They are opened
// before the run, so that a bad path costs no work.
type outputs struct {
	trace, plot *pendingFile
	row         []byte
}

func openOutputs(tracePath, plotPath string, inputs []string) (*outputs, error) {
	if plotPath != "" && !strings.EqualFold(filepath.Ext(plotPath), ".png") {
		return nil, fmt.Errorf("--plot writes PNG, so %q must end in .png", plotPath)
	}
	if plotPath != "" && sameFile(plotPath, tracePath) {
		return nil, fmt.Errorf("--trace and --plot both name %s", plotPath)
	}
	for _, input := range inputs {
		if sameFile(input, tracePath) || sameFile(input, plotPath) {
			return nil, fmt.Errorf("%s is an input, and would be overwritten", input)
		}
	}

	o := &outputs{}
	var err error
	if tracePath != "" {
		if o.trace, err = createPending(tracePath); err != nil {
			return nil, err
		}
		o.trace.WriteString("iteration,objective,feasibility,step,residual,nonzeros,rho,gradients\n")
	}
	if plotPath != "" {
		if o.plot, err = createPending(plotPath); err != nil {
			o.discard()
			return nil, err
		}
	}
	return o, nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return filepath.Clean(a) == filepath.Clean(b) || errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// record writes a row of the trace. A write error is kept by the buffer, and reported by save.
func (o *outputs) record(iteration int, m engine.Measures) {
	if o.trace == nil {
		return
	}
	o.row = strconv.AppendInt(o.row[:0], int64(iteration), 10)
	for _, value := range [...]float64{m.Objective, m.Feasibility, m.Step, m.Residual} {
		o.row = strconv.AppendFloat(append(o.row, ','), value, 'g', -1, 64)
	}
	o.row = strconv.AppendInt(append(o.row, ','), int64(m.Nonzeros), 10)
	for _, value := range [...]float64{m.Penalty, m.Gradients} { // 0 means that the solver has none to report
		if o.row = append(o.row, ','); value != 0 {
			o.row = strconv.AppendFloat(o.row, value, 'g', -1, 64)
		}
	}
	o.row = append(o.row, '\n')
	o.trace.Write(o.row)
}

func (o *outputs) save(r *result) error {
	var traceErr error
	if o.trace != nil {
		traceErr = o.trace.commit()
	}
	return errors.Join(traceErr, o.savePlot(chart.Sheet{
		Heading: r.heading() + ": " + strings.ToLower(r.report(r.end).Headline), Caption: r.settingsLine(),
		Subject: chart.Run{Snapshot: r.end, Method: r.Solver.Info, View: r.instance.View, Assessment: r.assessment},
	}))
}

func (o *outputs) savePlot(sheet chart.Sheet) error {
	if o.plot == nil {
		return nil
	}
	if err := png.Encode(o.plot, sheet.Image(chart.Light(), 2)); err != nil {
		return err
	}
	return o.plot.commit()
}

func (o *outputs) discard() {
	for _, f := range []*pendingFile{o.trace, o.plot} {
		if f != nil {
			f.discard()
		}
	}
}
