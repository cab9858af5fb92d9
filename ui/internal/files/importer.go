package files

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
	"admmlab/ui/internal/widgets"
)

// importer previews a user's files, and asks how to use them. Its defaults are meant to be accepted.
type importer struct {
	*widgets.Dialog
	files *scenarios.Import

	offered          []*scenarios.Scenario
	scenario, target *widget.Select
	drop             *widget.Check
	message          widgets.Text

	table   *datafile.Table // nil if the files are to be used as given
	targets []*datafile.Column
	choice  scenarios.Choice
	unused  map[*datafile.Column]bool
	grid    *widget.Table
}

func newImporter(f *Files, files *scenarios.Import) *importer {
	im := &importer{
		files: files, table: files.Table(), offered: files.Scenarios(),
		message: widgets.NewParagraph(widgets.ColorMuted), unused: map[*datafile.Column]bool{},
	}
	im.scenario, im.drop = widgets.NewChoice(func(int) { im.update() }), widgets.NewCheck("", func(bool) {
		im.update()
	})
	im.scenario.PlaceHolder = "None takes these files yet"
	titles := widgets.Names(im.offered, func(s *scenarios.Scenario) string { return s.Title })
	widgets.ShowChoice(im.scenario, titles, append(titles, "")[0])
	form := container.New(layout.NewFormLayout(), widget.NewLabel("Scenario"), im.scenario)

	var body fyne.CanvasObject
	height := float32(26)
	if im.table != nil {
		im.addTarget(form)
		body, height = im.newGrid(), 48
	} else {
		body = container.NewVScroll(widget.NewLabel(describeFiles(files)))
	}
	foot := container.NewVBox(container.NewStack(widgets.WithLines(3.5, container.NewVScroll(im.message.RichText))),
		im.drop)
	another := widgets.Action{Label: "Add a file…", Do: func() {
		f.chooseFile(func(path string) {
			f.readData(scenarios.Request{
				Sources: append(slices.Clone(files.Request.Sources), scenarios.Unnamed(path)), Decimal: files.Decimal,
			})
		})
	}}
	run := widgets.Action{Label: "Run", Do: func() { f.runImport(files, im.offered[im.scenario.SelectedIndex()].ID) }}
	page, title := container.NewBorder(form, foot, nil, nil, body), filepath.Base(files.Sources[0].Path)
	im.Dialog = f.dialogs.Show(title, page, fyne.NewSize(74, height), "Cancel", another, run)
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

// update says what would come of the present choices, and allows Run only if that is a problem.
func (im *importer) update() {
	var notes []string
	for _, s := range im.files.Sources {
		notes = append(notes, s.Notes...)
	}
	fault := im.check()
	if fault != "" {
		im.message.SetIn(theme.ColorNameError, fault)
		im.Buttons[2].Disable()
	} else {
		im.message.SetIn(widgets.ColorMuted, widgets.Capitalised(strings.Join(append(notes, im.describePlan()), "; ")))
		im.Buttons[2].Enable()
	}
	im.drop.Text = widgets.English.Sprintf("Drop the rows that have such cells (%d)", len(im.choice.Faults.Rows))
	widgets.SetVisible(im.drop, im.choice.Faults.Rows != nil)
	im.drop.Refresh()
	if im.grid != nil {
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
		return "No scenario has inputs of these names and shapes. " +
			"Name each file or array after its input, such as A and b, and add any that are missing."
	}
	if im.table == nil {
		return ""
	}
	scenario, numeric := im.offered[im.scenario.SelectedIndex()], im.table.Numeric()
	used := slices.DeleteFunc(slices.Clone(numeric), func(c *datafile.Column) bool { return im.unused[c] })
	im.files.Columns, im.files.DropRows = nil, im.drop.Checked
	if len(used) < len(numeric) {
		im.files.Columns = widgets.Names(used, func(c *datafile.Column) string { return c.Name })
	}
	var err error
	im.choice, err = im.files.Choose(scenario, im.table)
	switch {
	case err != nil:
		return widgets.Capitalised(widgets.WithoutFlags(err))
	case scenario.TakesColumns() && (len(used) == 0 || len(im.choice.Columns) == 0):
		return "This scenario needs at least one column besides the target."
	case im.choice.Faults.Rows != nil && !im.drop.Checked:
		return widgets.Capitalised(im.choice.Faults.String()) + "."
	}
	return ""
}
