package stability

import (
	"context"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// preview stands beside the map. It shows the run of the cell that is pointed at, or else the live one.
type preview struct {
	content fyne.CanvasObject
	caption widgets.Text
	views   [2]*widgets.PlotView

	cell *study.Cell
	job  *state.Job[chart.Run]
	live bool // the live run is on show
}

func newPreview() *preview {
	p := &preview{
		caption: widgets.NewParagraph(theme.ColorNameForeground),
		views:   [2]*widgets.PlotView{widgets.NewPlotView(chart.Feasibility), widgets.NewPlotView(chart.Picture)},
	}
	p.content = container.NewBorder(widgets.WithLines(2.8, p.caption.RichText), nil, nil,
		nil, container.NewGridWithRows(2, p.views[0], p.views[1]))
	return p
}

func (p *preview) pointAt(m *study.Map, instance *scenarios.Instance, cell *study.Cell) {
	if cell == p.cell {
		return
	}
	p.job.Stop()
	p.cell, p.job = cell, nil
	if cell == nil {
		return
	}
	p.caption.Set(describeCell(m, cell))
	if cell.Refusal != nil {
		return
	}
	p.job = state.StartJob(func(ctx context.Context) (_ chart.Run, err error) {
		e := cell.Experiment()
		if m.Family != nil {
			if e, instance, err = m.Family.Prepared(ctx, e, cell.Worst()); err != nil {
				return chart.Run{}, err
			}
		} else if !e.SameProblem(m.Experiment) {
			instance = nil
		}
		started, err := e.Start(ctx, instance, nil)
		if err != nil {
			return chart.Run{}, err
		}
		err = started.Run.Solve(ctx, m.Limit, nil)
		return chart.Run{Snapshot: started.Run.Snapshot(), Method: e.Solver.Info, View: started.Instance.View}, err
	})
}

func describeCell(m *study.Map, cell *study.Cell) string {
	where := m.X.Label() + " = " + m.X.Brief(m.X.Values[cell.Column])
	if m.Y.Key != "" {
		where += ", " + m.Y.Label() + " = " + m.Y.Brief(m.Y.Values[cell.Row])
	}
	if cell.Refusal != nil {
		return where + " is not allowed."
	}
	if m.Family != nil {
		return fmt.Sprintf("%s: %s. Click to open the worst, %.24s.", where, cell.Brief(), cell.Name)
	}
	figures := "objective " + experiment.Number(m.Stated(cell.Objective), 4)
	if cell.Radius > 0 {
		figures += fmt.Sprintf(", spectral radius %.4f", cell.Radius)
	}
	return widgets.English.Sprintf("%s: %s at iteration %d, with %s. Click to load it.",
		where, strings.ToLower(cell.Headline), cell.Iteration, figures)
}

func (p *preview) tick(style chart.Style, live chart.Run, moved bool, filled, all int) {
	show := func(run chart.Run) {
		for _, view := range p.views {
			view.Display(style, run)
		}
	}
	if p.job.Ready() {
		if p.job.Err == nil {
			show(p.job.Result)
		}
		p.job, p.live = nil, false
	}
	if p.cell != nil {
		return
	}
	if moved || !p.live {
		p.live = true
		show(live)
	}
	switch {
	case all == 0:
		p.caption.Set("This solver has no slider to map.")
	case filled < all:
		p.caption.Set(fmt.Sprintf("%d%% of the cells are done. Point at one to preview it. Below is the live run.",
			100*filled/all))
	default:
		p.caption.Set("Each cell is a run from the start. Point at one to preview it. Below is the live run.")
	}
}
