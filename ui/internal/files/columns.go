package files

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios/datafile"
	"admmlab/ui/internal/widgets"
)

// This file is the part of the import preview that lists a table's columns.

// maxTargets keeps a drop-down list usable. A wider table offers its first and last columns, and any can be named
// on the command line.
const maxTargets = 200

// offerTargets keeps the user's choice, if the table still has it.
func (im *importer) offerTargets() {
	im.files.Target, im.targets = "", nil
	if c, err := im.table.Find(im.chosenTarget); im.chosenTarget != "" && err == nil && c.CanBeTarget() {
		im.files.Target = c.Name
	}
	usual, _ := im.files.TargetOf(im.table)
	for i, c := range im.table.Columns {
		if c.CanBeTarget() && (i < maxTargets/2 || len(im.table.Columns)-i <= maxTargets/2 || c == usual) {
			im.targets = append(im.targets, c)
		}
	}
	if usual != nil {
		im.files.Target = usual.Name
	}
	widgets.ShowChoice(im.target, widgets.Names(im.targets, nameOf), im.files.Target)
}

func nameOf(c *datafile.Column) string { return c.Name }

func (im *importer) onTarget(i int) {
	im.chosenTarget, im.chosenScenario = im.targets[i].Name, nil // two classes call for another than numbers do
	im.take(im.files)
}

// The grid's columns. The table's first values follow them.
const nameCell, kindCell, roleCell, firstValue = 0, 1, 2, 3

// newGrid has a row for each column of the table: whether to use it, what it holds, and its first values.
func (im *importer) newGrid() fyne.CanvasObject {
	const shownValues = 4
	im.grid = widget.NewTable(
		func() (rows, cols int) { return len(im.table.Columns), firstValue + min(im.table.Rows(), shownValues) },
		func() fyne.CanvasObject {
			return container.NewStack(&widget.Label{Truncation: fyne.TextTruncateEllipsis}, widget.NewSelect(nil, nil))
		}, im.fillCell)
	for col, ems := range []float32{14.5, 9.5, 9, 9, 9, 9, 9} {
		im.grid.SetColumnWidth(col, ems*theme.TextSize())
	}
	im.grid.OnSelected = func(id widget.TableCellID) {
		if c := im.table.Columns[id.Row]; slices.Contains(im.usable, c) {
			im.unused[c.Number] = !im.unused[c.Number]
		}
		im.grid.UnselectAll()
		im.update()
	}
	setAll := func(unused bool) func() {
		return func() {
			for _, c := range im.table.Columns {
				im.unused[c.Number] = unused
			}
			im.update()
		}
	}
	im.allOrNone = container.NewHBox(widget.NewButton("All", setAll(false)), widget.NewButton("None", setAll(true)))
	return container.NewBorder(container.NewHBox(im.summary, layout.NewSpacer(), im.allOrNone), nil, nil, nil, im.grid)
}

// refreshGrid invites a choice of columns only if there is one.
func (im *importer) refreshGrid() {
	summary := widgets.English.Sprintf("%d rows.", im.table.Rows())
	if len(im.usable) > 0 {
		summary += " Click a column to use it or not."
	}
	im.summary.SetText(summary)
	widgets.SetVisible(im.allOrNone, len(im.usable) > 0)
	im.grid.Refresh()
}

func (im *importer) fillCell(id widget.TableCellID, cell fyne.CanvasObject) {
	parts := cell.(*fyne.Container).Objects
	c, label, kind := im.table.Columns[id.Row], parts[0].(*widget.Label), parts[1].(*widget.Select)
	isChoice := id.Col == kindCell && im.canCorrect()
	widgets.SetVisible(kind, isChoice)
	widgets.SetVisible(label, !isChoice)
	mark, role, used := im.roleOf(c)
	label.Importance = widget.LowImportance
	if used {
		label.Importance = widget.MediumImportance
	}
	switch {
	case isChoice:
		kind.OnChanged = func(chosen string) {
			widgets.Unfocus(kind)
			im.onKind(c, chosen)
		}
		widgets.ShowChoice(kind, kinds, kindOf(c))
	case id.Col == nameCell:
		label.SetText(mark + "  " + c.Name)
	case id.Col == kindCell:
		label.SetText(kindOf(c))
	case id.Col == roleCell:
		label.SetText(role)
	default:
		label.SetText(c.Text(id.Col - firstValue))
	}
}

func (im *importer) roleOf(c *datafile.Column) (mark, role string, used bool) {
	switch {
	case c == im.choice.Target:
		return "▶", "the target", true
	case c.Type == datafile.Dates && !im.chosen().TakesColumns():
		return "–", "the time", true
	case !slices.Contains(im.usable, c):
		return "–", "not used", false
	case im.unused[c.Number]:
		return "☐", "not used", false
	case c.Type == datafile.Words:
		return "☑", fmt.Sprintf("used, %d levels", len(c.Labels)), true
	}
	return "☑", "used", true
}
