package files

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
	"admmlab/ui/internal/widgets"
)

// This file is the part of the import preview that lists a table's columns.

// maxTargets keeps a drop-down list usable. A wider table offers its first and last columns, and any can be named
// on the command line.
const maxTargets = 200

func (im *importer) addTarget(form *fyne.Container) {
	usual, _ := im.files.TargetOf(im.table)
	for i, c := range im.table.Columns {
		if c.CanBeTarget() && (i < maxTargets/2 || len(im.table.Columns)-i <= maxTargets/2 || c == usual) {
			im.targets = append(im.targets, c)
		}
	}
	im.target = widgets.NewChoice(func(i int) {
		im.files.Target = im.targets[i].Name
		im.offered = im.files.Scenarios() // two classes call for another scenario than numbers do
		titles := widgets.Names(im.offered, func(s *scenarios.Scenario) string { return s.Title })
		widgets.ShowChoice(im.scenario, titles, titles[0])
		im.update()
	})
	if usual != nil {
		im.files.Target = usual.Name
	}
	widgets.ShowChoice(im.target, widgets.Names(im.targets, func(c *datafile.Column) string { return c.Name }),
		im.files.Target)
	form.Objects = append([]fyne.CanvasObject{widget.NewLabel("Target"), im.target}, form.Objects...)
}

// newGrid has a row for each column of the table: whether to use it, what it holds, and its first values.
func (im *importer) newGrid() fyne.CanvasObject {
	shown := min(im.table.Rows(), 5)
	im.grid = widget.NewTable(
		func() (rows, cols int) { return len(im.table.Columns), 2 + shown },
		func() fyne.CanvasObject {
			return &widget.Label{Text: "−1.234567e+10", Truncation: fyne.TextTruncateEllipsis}
		},
		func(id widget.TableCellID, cell fyne.CanvasObject) {
			c, label := im.table.Columns[id.Row], cell.(*widget.Label)
			mark, role, used := im.roleOf(c)
			label.Importance = widget.LowImportance
			if used {
				label.Importance = widget.MediumImportance
			}
			switch id.Col {
			case 0:
				label.SetText(mark + "  " + c.Name)
			case 1:
				label.SetText(role)
			default:
				label.SetText(c.Text(id.Col - 2))
			}
		})
	for col, ems := range []float32{15, 8.5, 8.8, 8.8, 8.8, 8.8, 8.8} {
		im.grid.SetColumnWidth(col, ems*theme.TextSize())
	}
	im.grid.OnSelected = func(id widget.TableCellID) {
		c := im.table.Columns[id.Row]
		im.unused[c] = !im.unused[c]
		im.grid.UnselectAll()
		im.update()
	}
	setAll := func(unused bool) func() {
		return func() {
			for _, c := range im.table.Columns {
				im.unused[c] = unused
			}
			im.update()
		}
	}
	summary := widget.NewLabel(widgets.English.Sprintf("%d rows. Click a column to use it or not.", im.table.Rows()))
	return container.NewBorder(container.NewHBox(summary, layout.NewSpacer(), widget.NewButton("All", setAll(false)),
		widget.NewButton("None", setAll(true))), nil, nil, nil, im.grid)
}

func (im *importer) roleOf(c *datafile.Column) (mark, role string, used bool) {
	switch {
	case c == im.choice.Target:
		return "▶", "the target", true
	case c.Type != datafile.Numbers:
		return "–", c.Type.String(), false
	case im.unused[c] || !im.offered[im.scenario.SelectedIndex()].TakesColumns():
		return "☐", "not used", false
	}
	return "☑", "used", true
}
