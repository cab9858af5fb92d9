package gallery

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/claims"
	"admmlab/ui/chart"
	"admmlab/ui/internal/export"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A paperPage shows a paper's table filling in, above its figure.
type paperPage struct {
	content        *fyne.Container
	title, remarks widgets.Text
	progress       *widget.ProgressBar
	grid           *widget.Table
	plots          *fyne.Container
	views          []*widgets.PlotView
	style          chart.Style

	checker *claims.Checker // which keeps the runs, so that a table that was left goes on where it was
	table   claims.Table
	latest  *atomic.Pointer[claims.Table] // from the job
	job     *state.Job[claims.Table]
	isDone  bool
}

func newPaperPage(back func(), open func(scenarios.Setup, *scenarios.Preset)) *paperPage {
	p := &paperPage{
		title:    widgets.NewText(theme.SizeNameSubHeadingText, theme.ColorNameForeground).Truncated(),
		remarks:  widgets.NewParagraph(widgets.ColorMuted),
		progress: widget.NewProgressBar(), plots: container.NewGridWithColumns(1), checker: &claims.Checker{},
	}
	p.progress.TextFormatter = func() string {
		return fmt.Sprintf("%.0f of %.0f cells", p.progress.Value, p.progress.Max)
	}
	p.grid = widget.NewTable(
		func() (rows, columns int) { return len(p.table.Rows) + 1, len(p.table.Columns) + 1 },
		func() fyne.CanvasObject { return widget.NewLabel("") }, p.showCell)
	p.grid.StickyRowCount, p.grid.StickyColumnCount = 1, 1
	p.grid.OnSelected = func(at widget.TableCellID) {
		p.grid.UnselectAll()
		if widgets.Unfocus(p.grid); at.Row > 0 && at.Col > 0 && p.cellAt(at).Setup.Scenario != "" {
			p.pause() // so that the live run has the cores
			open(p.cellAt(at).Setup, p.table.Story(at.Row-1, at.Col-1))
		}
	}
	full := widgets.NewCheck("Full size", func(isOn bool) { p.useChecker(isOn, p.checker.Data) })
	bar := container.NewBorder(nil, nil, widget.NewButtonWithIcon("Gallery", theme.NavigateBackIcon(), back),
		container.NewHBox(full, widget.NewButton("Their data…", p.chooseFolder)), p.title.RichText)
	p.content = container.NewBorder(container.NewVBox(bar, p.remarks.RichText), p.progress, nil, nil,
		container.NewVSplit(p.grid, p.plots))
	p.content.Hide()
	return p
}

func (p *paperPage) cellAt(at widget.TableCellID) claims.Cell {
	return p.table.Rows[at.Row-1].Cells[at.Col-1]
}

func (p *paperPage) textAt(at widget.TableCellID) string {
	switch {
	case at.Row == 0 && at.Col == 0:
		return "ours (the paper's)"
	case at.Row == 0:
		return p.table.Columns[at.Col-1]
	case at.Col == 0:
		return p.table.Rows[at.Row-1].Name
	}
	return export.PaperCell(p.cellAt(at))
}

func (p *paperPage) showCell(at widget.TableCellID, object fyne.CanvasObject) {
	label, isHeading := object.(*widget.Label), at.Row == 0 || at.Col == 0
	label.TextStyle = fyne.TextStyle{Bold: isHeading}
	if at.Row > 0 && p.table.Rows[at.Row-1].LeftOut != "" {
		label.TextStyle = fyne.TextStyle{Italic: true}
	}
	label.SetText(p.textAt(at))
}

func (p *paperPage) chooseFolder() {
	dialog.ShowFolderOpen(func(folder fyne.ListableURI, _ error) {
		if folder != nil {
			p.useChecker(p.checker.Full, folder.Path())
		}
	}, fyne.CurrentApp().Driver().AllWindows()[0])
}

func (p *paperPage) useChecker(isFull bool, folder string) {
	p.checker = &claims.Checker{Full: isFull, Data: folder}
	p.begin(p.table.Study)
}

// begin shows a study's empty table. The next tick begins to fill it.
func (p *paperPage) begin(study claims.Study) {
	p.pause()
	p.isDone = false
	p.title.Set(study.Source + ": " + study.Title)
	p.show(p.checker.Plan(study))
	p.grid.ScrollTo(widget.TableCellID{})
}

func (p *paperPage) pause() {
	p.job.Stop()
	p.job = nil
}

func (p *paperPage) show(t claims.Table) {
	p.table = t
	p.remarks.Set(strings.Join(append(export.PaperRemarks(t), "Click a cell to watch its run."), " "))
	done, all := t.Progress()
	p.progress.Max = float64(max(all, 1))
	p.progress.SetValue(float64(done))
	for column := range len(t.Columns) + 1 {
		var width float32
		for row := range len(t.Rows) + 1 {
			style := fyne.TextStyle{Bold: row == 0 || column == 0}
			text := p.textAt(widget.TableCellID{Row: row, Col: column})
			width = max(width, fyne.MeasureText(text, theme.TextSize(), style).Width)
		}
		p.grid.SetColumnWidth(column, width+2*theme.InnerPadding())
	}
	p.grid.Refresh()
	p.draw()
}

func (p *paperPage) draw() {
	pictures := chart.Pictures(p.table.Figure())
	if len(pictures) != len(p.plots.Objects) {
		p.plots.Objects, p.views = nil, nil
		for i := range pictures {
			p.views = append(p.views, widgets.NewPlotView(chart.Panel(i)))
			p.plots.Objects = append(p.plots.Objects, p.views[i].Raster)
		}
		p.plots.Layout = layout.NewGridLayoutWithColumns(max(min(len(pictures), 3), 1))
		p.plots.Refresh()
	}
	for _, view := range p.views {
		view.Display(p.style, pictures)
	}
}

func (p *paperPage) tick(style chart.Style) {
	if style != p.style {
		p.style = style
		p.draw()
	}
	if p.job == nil && !p.isDone {
		latest, checker, study := &atomic.Pointer[claims.Table]{}, p.checker, p.table.Study
		p.latest, p.job = latest, state.StartJob(func(ctx context.Context) (claims.Table, error) {
			return checker.Fill(ctx, study, func(t claims.Table) { latest.Store(&t) })
		})
	}
	hasEnded := p.job.Ready()
	if t := p.latest.Swap(nil); t != nil {
		p.show(*t)
	}
	if hasEnded {
		if p.job.Err != nil {
			p.remarks.Set(widgets.Capitalised(p.job.Err.Error()) + ".")
		}
		p.job, p.isDone = nil, true
	}
}
