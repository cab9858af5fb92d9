package export

import (
	"context"
	"image"
	"image/color"
	"image/gif"
	"io"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/ui/chart"
)

const (
	mostFrames = 60
	// In hundredths of a second: the whole run, and then the pause on its last frame.
	runningTime, holdTime = 600, 250
)

// Animation replays the run as a GIF that loops, with the axis of the iterations held still.
func (r Run) Animation(ctx context.Context, w io.Writer, style chart.Style, panels ...chart.Panel) error {
	frames, final := min(max(r.Iteration, 1), mostFrames), r.Shown
	explanations, err := r.explainFrames(ctx, frames, panels)
	if err != nil {
		return err
	}
	started, err := r.Start(ctx, r.Instance, nil)
	if err != nil {
		return err
	}
	started.Run.Watch()
	film, colours, last := &gif.GIF{}, newPalette(style), (*image.Paletted)(nil)
	r.Shown = chart.Run{
		Reference: final.Reference,
		Snapshot:  final.Snapshot, Method: final.Method, View: final.View, Pins: final.Pins, Lens: final.Lens,
		Assessment: scenarios.Assessment{Optimum: final.Assessment.Optimum},
	}
	r.Shown.RecentOnly, r.Shown.Zoom = false, engine.Span{Max: float64(max(r.Iteration, 10))}
	caption := r.Sheet().Caption // so that its length cannot move the plots
	for frame := 1; frame <= frames; frame++ {
		if err := started.Run.Replay(ctx, frame*r.Iteration/frames, nil); err != nil {
			return err
		}
		if frame == frames {
			r.Shown.Assessment = final.Assessment
		}
		r.Shown.Snapshot, r.Shown.Explanation = started.Run.Snapshot(), explanations[frame-1]
		sheet := r.Sheet(panels...)
		sheet.Caption = caption
		whole := colours.convert(sheet.Image(style, 1))
		film.Image = append(film.Image, changesOnly(whole, last))
		film.Delay = append(film.Delay, runningTime/max(frames, 15))
		last = whole
	}
	film.Delay[frames-1] = holdTime
	return gif.EncodeAll(w, film)
}

// explainFrames gives each frame the eigenvalues of its own settings, as they were found just before the next change.
func (r Run) explainFrames(ctx context.Context, frames int, panels []chart.Panel) ([]*experiment.Explanation, error) {
	explanations := slices.Repeat([]*experiment.Explanation{r.Shown.Explanation}, frames)
	if !Shows(chart.Eigenvalues, r.Shown, panels) || len(r.Changes) == 0 {
		return explanations, nil
	}
	started, err := r.Start(ctx, r.Instance, nil)
	if err != nil {
		return nil, err
	}
	for frame, explained := 1, 0; frame < frames; frame++ {
		now, next := frame*r.Iteration/frames, (frame+1)*r.Iteration/frames
		comesNext := func(c engine.Change) bool { return now < c.Iteration && c.Iteration <= next }
		if !slices.ContainsFunc(r.Changes, comesNext) {
			continue
		}
		e, err := r.explainAt(ctx, started.Run, now)
		if err != nil {
			return nil, err
		}
		for ; explained < frame; explained++ {
			explanations[explained] = e
		}
	}
	return explanations, nil
}

func (r Run) explainAt(ctx context.Context, run *engine.Run, iteration int) (*experiment.Explanation, error) {
	if err := run.Replay(ctx, iteration, nil); err != nil {
		return nil, err
	}
	e, err := r.Explain(ctx, r.Solver, run)
	if err != nil {
		return nil, err
	}
	return e.Completed(ctx)
}

// changesOnly makes what has not changed transparent, which compresses far better.
func changesOnly(frame, last *image.Paletted) *image.Paletted {
	if last == nil {
		return frame
	}
	changes := image.NewPaletted(frame.Rect, frame.Palette)
	for i, index := range frame.Pix {
		if index != last.Pix[i] {
			changes.Pix[i] = index
		}
	}
	return changes
}

// A palette has the tints of each of a style's colours, which anti-aliased edges need, and greys for pictures.
type palette struct {
	color.Palette
	nearest map[color.RGBA]uint8
}

func newPalette(style chart.Style) palette {
	p := palette{
		Palette: color.Palette{color.Transparent, style.Background, style.Grid, style.Ghost},
		nearest: map[color.RGBA]uint8{},
	}
	for _, c := range []color.RGBA{
		style.Text, style.Muted, style.Blue, style.Orange, style.Green, style.Purple, style.Yellow, style.Sky,
	} {
		for shade := 1.0; shade <= 22; shade++ {
			p.Palette = append(p.Palette, style.Tint(c, shade/22))
		}
	}
	for grey := 0; grey < 256; grey += 4 {
		p.Palette = append(p.Palette, color.Gray{Y: uint8(grey)})
	}
	return p
}

func (p palette) convert(img *image.RGBA) *image.Paletted {
	out, previous, index := image.NewPaletted(img.Rect, p.Palette), color.RGBA{}, uint8(0)
	for i := range out.Pix {
		if c := (color.RGBA{R: img.Pix[4*i], G: img.Pix[4*i+1], B: img.Pix[4*i+2], A: 0xff}); c != previous {
			var known bool
			index, known = p.nearest[c]
			if !known {
				index = uint8(p.Palette.Index(c))
				p.nearest[c] = index
			}
			previous = c
		}
		out.Pix[i] = index
	}
	return out
}
