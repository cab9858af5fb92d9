package ui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
)

// importer previews a user's files, and asks how to use them. Its defaults are meant to be accepted.
type importer struct {
	*modal
	files *scenarios.Import

	offered          []*scenarios.Scenario
	scenario, target *widget.Select
	drop             *widget.Check
	message          text

	table   *datafile.Table // nil if the files are to be used as given
	targets []*datafile.Column
	choice  scenarios.Choice
	unused  map[*datafile.Column]bool
	grid    *widget.Table
}

func newImporter(l *lab, files *scenarios.Import) *importer {
	im := &importer{files: files, table: files.Table(), offered: files.Scenarios(), message: newParagraph(colorMuted), unused: map[*datafile.Column]bool{}}
	im.scenario, im.drop = newChoice(func(int) { im.update() }), newCheck("", func(bool) { im.update() })
	im.scenario.PlaceHolder = "None takes these files yet"
	titles := names(im.offered, func(s *scenarios.Scenario) string { return s.Title })
	showChoice(im.scenario, titles, append(titles, "")[0])
	form := container.New(layout.NewFormLayout(), widget.NewLabel("Scenario"), im.scenario)

	var body fyne.CanvasObject
	height := float32(26)
	if im.table != nil {
		im.addTarget(form)
		body, height = im.newGrid(), 48
	} else {
		body = container.NewVScroll(widget.NewLabel(describeFiles(files)))
	}
	foot := container.NewVBox(container.NewStack(withLines(3.5, container.NewVScroll(im.message.RichText))), im.drop)
	another := action{"Add a file…", func() {
		l.chooseFile(func(path string) {
			l.readData(scenarios.Request{Sources: append(slices.Clone(files.Request.Sources), scenarios.Unnamed(path)), Decimal: files.Decimal})
		})
	}}
	im.modal = l.showModal(filepath.Base(files.Sources[0].Path), container.NewBorder(form, foot, nil, nil, body), 74, height, "Cancel",
		another, action{"Run", func() { l.runImport(files, im.offered[im.scenario.SelectedIndex()].ID) }})
	im.update()
	return im
}

func describeFiles(files *scenarios.Import) string {
	var lines []string
	for _, s := range files.Sources {
		holds := s.DescribeArrays()
		if s.Kind == datafile.Tabular {
			holds = fmt.Sprintf("%d×%d numbers", s.Table.Rows(), len(s.Table.Numeric()))
		}
		lines = append(lines, filepath.Base(s.Path)+":  "+holds)
	}
	return strings.Join(lines, "\n")
}

// maxTargets keeps a drop-down list usable. A wider table offers its first and last columns, and any can be named on the command line.
const maxTargets = 200

func (im *importer) addTarget(form *fyne.Container) {
	usual, _ := im.files.TargetOf(im.table)
	for i, c := range im.table.Columns {
		if scenarios.CanBeTarget(c) && (i < maxTargets/2 || len(im.table.Columns)-i <= maxTargets/2 || c == usual) {
			im.targets = append(im.targets, c)
		}
	}
	im.target = newChoice(func(i int) {
		im.files.Target = im.targets[i].Name
		im.offered = im.files.Scenarios() // two classes call for another scenario than numbers do
		titles := names(im.offered, func(s *scenarios.Scenario) string { return s.Title })
		showChoice(im.scenario, titles, titles[0])
		im.update()
	})
	if usual != nil {
		im.files.Target = usual.Name
	}
	showChoice(im.target, names(im.targets, func(c *datafile.Column) string { return c.Name }), im.files.Target)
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
			if label.Importance = widget.LowImportance; used {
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
	summary := widget.NewLabel(english.Sprintf("%d rows. Click a column to use it or not.", im.table.Rows()))
	return container.NewBorder(container.NewHBox(summary, layout.NewSpacer(), widget.NewButton("All", setAll(false)), widget.NewButton("None", setAll(true))), nil, nil, nil, im.grid)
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

// update says what would come of the present choices, and allows Run only if that is a problem.
func (im *importer) update() {
	var notes []string
	for _, s := range im.files.Sources {
		notes = append(notes, s.Notes...)
	}
	fault := im.check()
	if fault != "" {
		im.message.setIn(theme.ColorNameError, fault)
		im.buttons[2].Disable()
	} else {
		im.message.setIn(colorMuted, capitalised(strings.Join(append(notes, im.describePlan()), "; ")))
		im.buttons[2].Enable()
	}
	im.drop.Text = english.Sprintf("Drop the rows that have such cells (%d)", len(im.choice.Faults.Rows))
	setVisible(im.drop, im.choice.Faults.Rows != nil)
	if im.drop.Refresh(); im.grid != nil {
		im.grid.Refresh()
	}
}

func (im *importer) describePlan() string {
	if im.table != nil {
		return "the columns will be standardised, and the answer given in their own units."
	}
	return "the scenario takes " + im.offered[im.scenario.SelectedIndex()].Shapes() + "."
}

func (im *importer) check() (fault string) {
	if len(im.offered) == 0 {
		return "No scenario has inputs of these names and shapes. Name each file or array after its input, such as A and b, and add any that are missing."
	}
	if im.table == nil {
		return ""
	}
	scenario, numeric := im.offered[im.scenario.SelectedIndex()], im.table.Numeric()
	used := slices.DeleteFunc(slices.Clone(numeric), func(c *datafile.Column) bool { return im.unused[c] })
	if im.files.Columns, im.files.DropRows = nil, im.drop.Checked; len(used) < len(numeric) {
		im.files.Columns = names(used, func(c *datafile.Column) string { return c.Name })
	}
	var err error
	switch im.choice, err = im.files.Choose(scenario, im.table); {
	case err != nil:
		return capitalised(withoutFlags(err))
	case scenario.TakesColumns() && (len(used) == 0 || len(im.choice.Columns) == 0):
		return "This scenario needs at least one column besides the target."
	case im.choice.Faults.Rows != nil && !im.drop.Checked:
		return capitalised(im.choice.Faults.String()) + "."
	}
	return ""
}
