package export

import (
	"cmp"
	"context"
	"encoding/binary"
	"encoding/csv"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/picture"
)

// A Trace writes a row for each iteration. Its writer must keep any error for later, as a buffer does.
type Trace struct {
	w      io.Writer
	solver engine.Info
	row    []byte
}

// NewTrace writes the header. The run must be watched.
func NewTrace(w io.Writer, solver engine.Info) *Trace {
	_, _ = io.WriteString(w,
		"iteration,objective,feasibility,step,residual,nonzeros,rho,gradients,dual_residual,lagrangian\n")
	return &Trace{w: w, solver: solver}
}

// Record writes a row, unless the trace is nil.
func (t *Trace) Record(iteration int, m engine.Measures) {
	if t == nil {
		return
	}
	t.row = strconv.AppendInt(t.row[:0], int64(iteration), 10)
	for _, value := range [...]float64{m.Objective, m.Feasibility, m.Step, m.Residual} {
		t.addIf(true, value)
	}
	t.row = strconv.AppendInt(append(t.row, ','), int64(m.Nonzeros), 10)
	t.addIf(m.Penalty != 0, m.Penalty)
	t.addIf(m.Gradients != 0, m.Gradients)
	t.addIf(t.solver.DualResidual != "", m.DualResidual)
	t.addIf(t.solver.Lagrangian != "", m.Lagrangian)
	_, _ = t.w.Write(append(t.row, '\n'))
}

// addIf leaves the cell empty for a figure that the solver lacks.
func (t *Trace) addIf(known bool, value float64) {
	t.row = append(t.row, ',')
	if known {
		t.row = strconv.AppendFloat(t.row, value, 'g', -1, 64)
	}
}

// Trace replays the run, since its history keeps only extremes.
func (r Run) Trace(ctx context.Context, w io.Writer) error {
	started, err := r.Start(ctx, r.Instance, nil)
	if err != nil {
		return err
	}
	started.Run.Watch()
	return started.Run.Replay(ctx, r.Iteration, NewTrace(w, r.Solver.Info).Record)
}

// Solution writes the answer for a table in its own terms, or else each entry of x and of any finished point.
func (r Run) Solution(w io.Writer) error {
	out, scaling := csv.NewWriter(w), cmp.Or(r.Origin, &scenarios.Origin{}).Scaling
	switch model := r.Model(r.Shown.Snapshot, r.Shown.Assessment); {
	case model != nil:
		return writeModel(out, model)
	case scaling != nil && scaling.Block > 0:
		return r.writeSeries(out, scaling)
	case scaling != nil && r.Scenario.Intake.Parts != nil:
		return r.writeParts(out, scaling)
	}
	if slices.ContainsFunc(r.View.Variables, isMatrix) {
		return r.writeVariables(out)
	}
	return r.writeEntries(out)
}

func isMatrix(v experiment.Variable) bool { return v.Rows > 1 && v.Cols > 1 }

// writeVariables writes each as a table. If there are several, each has its name above it, and an empty line below.
func (r Run) writeVariables(out *csv.Writer) error {
	x, rows := r.Shown.Assessment.Answer(r.Shown.Snapshot).X, [][]string{}
	for _, v := range r.View.Variables {
		if len(r.View.Variables) > 1 {
			rows = append(rows, []string{}, []string{asText(v.Name)})
		}
		for entries := range slices.Chunk(v.Of(x), v.Cols) {
			row := make([]string, len(entries))
			for j, value := range entries {
				row[j] = number(value)
			}
			rows = append(rows, row)
		}
	}
	if len(rows[0]) == 0 {
		rows = rows[1:]
	}
	return out.WriteAll(rows)
}

func (r Run) writeEntries(out *csv.Writer) error {
	row, columns := []string{"entry", "x"}, [][]float64{r.Shown.X}
	if finished := r.Shown.Assessment.Finished; finished != nil {
		row, columns = append(row, "finished"), append(columns, finished.X)
	}
	return writeColumns(out, row, columns...)
}

// SavedAnswer writes each entry of a file's answer. The instance is of its problem.
func SavedAnswer(w io.Writer, f *labfile.File, instance *scenarios.Instance) error {
	return writeColumns(csv.NewWriter(w), []string{"entry", "x"}, instance.InOwnUnits(f.Answer))
}

// writeColumns numbers the entries, under a first row of names.
func writeColumns(out *csv.Writer, row []string, columns ...[]float64) error {
	for i := 0; out.Write(row) == nil && i < len(columns[0]); i++ {
		row[0] = strconv.Itoa(i + 1)
		for j, values := range columns {
			row[j+1] = number(values[i])
		}
	}
	out.Flush()
	return out.Error()
}

// asText stops a spreadsheet from taking a user's name for a formula, even if it splits the line at semicolons.
func asText(name string) string {
	parts := strings.Split(name, ";")
	for i, part := range parts {
		if start := strings.TrimLeft(part, ` "`); start != "" && strings.ContainsRune("=+-@\t\r", rune(start[0])) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

// ErrNoImage says that a scenario's solution is not a picture.
var ErrNoImage = errors.New("this problem's solution is not an image")

// resultTile returns the part of the picture that is the run's result.
func (r Run) resultTile() (images picture.Images, tile picture.Tile, ok bool) {
	pic := r.View.Picture(r.Shown.Snapshot, r.Shown.Assessment)
	images, _ = pic.(picture.Images)
	for _, tile := range images.Tiles {
		if tile.Result {
			return images, tile, true
		}
	}
	if i := slices.IndexFunc(r.View.Variables, isMatrix); i >= 0 { // which the lab did not take for a picture
		v := r.View.Variables[i]
		return picture.Images{Rows: v.Rows, Cols: v.Cols},
			picture.Tile{Values: v.Of(r.Shown.Assessment.Answer(r.Shown.Snapshot).X)}, true
	}
	return images, tile, false
}

// HasImage reports whether Image can succeed.
func (r Run) HasImage() bool {
	_, _, ok := r.resultTile()
	return ok
}

// Image writes the restored picture as a PNG of its own size, depth and range. For a clip, it writes the shown
// frame's background.
func (r Run) Image(w io.Writer) error {
	images, tile, ok := r.resultTile()
	if !ok {
		return ErrNoImage
	}
	if finished := r.Shown.Assessment.Finished; finished != nil && r.View.Variables == nil {
		tile.Values = finished.X
	}
	bounds, frames := image.Rect(0, 0, images.Cols, images.Rows), max(images.Frames, 1)
	sample := func(pixel, white int) float64 {
		shade := tile.Values[pixel*frames+r.Shown.Frame%frames]
		if span := tile.Shades; span.Max > span.Min {
			shade = (shade - span.Min) / (span.Max - span.Min)
		}
		return math.Round(float64(white) * min(max(shade, 0), 1))
	}
	if r.Origin != nil && r.Origin.White != 0 {
		deep := image.NewGray16(bounds)
		for i := range images.Cols * images.Rows {
			binary.BigEndian.PutUint16(deep.Pix[2*i:], uint16(sample(i, r.Origin.White)))
		}
		return png.Encode(w, deep)
	}
	img := image.NewGray(bounds)
	for i := range img.Pix {
		img.Pix[i] = uint8(sample(i, math.MaxUint8))
	}
	return png.Encode(w, img)
}

// DescribeSavedAnswer gives the first entries of a file's answer, in a sentence. The instance is of its problem.
func DescribeSavedAnswer(f *labfile.File, instance *scenarios.Instance) string {
	const most = 12
	var entries []string
	for i, value := range instance.InOwnUnits(f.Answer) {
		if i == most {
			entries = append(entries, "…")
			break
		}
		entries = append(entries, experiment.Number(value, 4))
	}
	return fmt.Sprintf("The saved answer, at iteration %d, has objective %s and x = (%s).",
		f.Iteration, experiment.Number(f.Stated(f.Objective), 6), strings.Join(entries, ", "))
}
