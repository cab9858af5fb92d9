package export

import (
	"context"
	"encoding/csv"
	"errors"
	"image"
	"image/png"
	"io"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/picture"
)

// A Trace writes a row for each iteration. Its writer must keep any error for later, as a buffer does.
type Trace struct {
	w   io.Writer
	row []byte
}

// NewTrace writes the header.
func NewTrace(w io.Writer) *Trace {
	_, _ = io.WriteString(w, "iteration,objective,feasibility,step,residual,nonzeros,rho,gradients\n")
	return &Trace{w: w}
}

// Record writes a row, unless the trace is nil.
func (t *Trace) Record(iteration int, m engine.Measures) {
	if t == nil {
		return
	}
	t.row = strconv.AppendInt(t.row[:0], int64(iteration), 10)
	for _, value := range [...]float64{m.Objective, m.Feasibility, m.Step, m.Residual} {
		t.row = strconv.AppendFloat(append(t.row, ','), value, 'g', -1, 64)
	}
	t.row = strconv.AppendInt(append(t.row, ','), int64(m.Nonzeros), 10)
	for _, value := range [...]float64{m.Penalty, m.Gradients} { // 0 means that the solver has none to report
		t.row = append(t.row, ',')
		if value != 0 {
			t.row = strconv.AppendFloat(t.row, value, 'g', -1, 64)
		}
	}
	_, _ = t.w.Write(append(t.row, '\n'))
}

// Trace replays the run, since its history keeps only extremes.
func (r Run) Trace(ctx context.Context, w io.Writer) error {
	started, err := r.Start(ctx, r.Instance, nil)
	if err != nil {
		return err
	}
	return started.Run.Replay(ctx, r.Iteration, NewTrace(w).Record)
}

// Solution writes a table's coefficients by name, or else each entry of x and of any finished point.
func (r Run) Solution(w io.Writer) error {
	out, number := csv.NewWriter(w), func(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }
	if model := r.Model(r.Shown.Snapshot, r.Shown.Assessment); model != nil {
		rows := [][]string{{"column", "coefficient"}, {"(intercept)", number(model.Intercept)}}
		for _, term := range model.Terms {
			rows = append(rows, []string{asText(term.Name), number(term.Coefficient)})
		}
		return out.WriteAll(rows)
	}
	row, columns := []string{"entry", "x"}, [][]float64{r.InOwnUnits(r.Shown.X)}
	if finished := r.Shown.Assessment.Finished; finished != nil {
		row, columns = append(row, "finished"), append(columns, r.InOwnUnits(finished.X))
	}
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

// imageOf returns the part of the picture that is the run's result.
func imageOf(
	view scenarios.View, s *engine.Snapshot, a scenarios.Assessment,
) (images picture.Images, tile picture.Tile, ok bool) {
	images, _ = view.Picture(s, a).(picture.Images)
	for _, tile := range images.Tiles {
		if tile.Result {
			return images, tile, true
		}
	}
	return images, tile, false
}

// HasImage reports whether Image can succeed.
func (r Run) HasImage() bool {
	_, _, ok := imageOf(r.View, r.Shown.Snapshot, r.Shown.Assessment)
	return ok
}

// Image writes the restored picture as a PNG of its own size. For a clip, it writes the shown frame's background.
func (r Run) Image(w io.Writer) error {
	images, tile, ok := imageOf(r.View, r.Shown.Snapshot, r.Shown.Assessment)
	if !ok {
		return ErrNoImage
	}
	if finished := r.Shown.Assessment.Finished; finished != nil {
		tile.Values = finished.X
	}
	img, frames := image.NewGray(image.Rect(0, 0, images.Cols, images.Rows)), max(images.Frames, 1)
	for i := range img.Pix {
		img.Pix[i] = uint8(255*min(max(tile.Values[i*frames+r.Shown.Frame%frames], 0), 1) + 0.5)
	}
	return png.Encode(w, img)
}
