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
	owner *Files
	files *scenarios.Import

	asked   scenarios.Request // with the corrections so far
	pending int               // readings that have not come back
	refusal string            // why the last correction was not made

	// What the user has chosen outlasts a new reading. Columns go by their numbers in the file.
	chosenScenario *scenarios.Scenario
	chosenTarget   string
	unused         map[int]bool

	offered         []*scenarios.Scenario
	table           *datafile.Table // nil if the files are to be used as given
	targets, usable []*datafile.Column
	choice          scenarios.Choice

	form, allOrNone                 *fyne.Container
	scenario, target, header, dates *widget.Select
	summary                         *widget.Label
	grid                            *widget.Table
	drop                            *widget.Check
	message                         widgets.Text
}

func newImporter(f *Files, files *scenarios.Import) *importer {
	im := &importer{
		owner: f, files: files, asked: files.Request, table: files.Table(), unused: map[int]bool{},
		form: container.NewGridWithColumns(1), summary: widget.NewLabel(""),
		message: widgets.NewParagraph(widgets.ColorMuted),
	}
	im.scenario, im.target = widgets.NewChoice(im.onScenario), widgets.NewChoice(im.onTarget)
	im.header, im.dates = widgets.NewChoice(im.onHeader), widgets.NewChoice(im.onDates)
	im.drop = widgets.NewCheck("", func(bool) { im.update() })
	im.scenario.PlaceHolder = "None takes these files yet"

	var body fyne.CanvasObject
	height := float32(26)
	if im.table != nil {
		body, height = im.newGrid(), 48
	} else {
		body = container.NewVScroll(widget.NewLabel(describeFiles(files)))
	}
	foot := container.NewVBox(container.NewStack(widgets.WithLines(3.5, container.NewVScroll(im.message.RichText))),
		im.drop)
	another := widgets.Action{Label: "Add a file…", Do: func() {
		f.chooseFile(func(path string) {
			f.readData(scenarios.Request{
				Sources: append(slices.Clone(im.asked.Sources), scenarios.Unnamed(path)), Decimal: im.asked.Decimal,
			})
		})
	}}
	run := widgets.Action{Label: "Run", Do: func() { f.runImport(im.files, im.chosen().ID) }}
	page, title := container.NewBorder(im.form, foot, nil, nil, body), filepath.Base(files.Sources[0].Path)
	im.offerChoices() // before the grid is first drawn
	im.Dialog = f.dialogs.Show(title, page, fyne.NewSize(74, height), "Cancel", another, run)
	im.update()
	return im
}

func (im *importer) chosen() *scenarios.Scenario { return im.offered[im.scenario.SelectedIndex()] }

func (im *importer) onScenario(i int) {
	im.chosenScenario = im.offered[i]
	im.update()
}

// take shows a reading of the files.
func (im *importer) take(files *scenarios.Import) {
	im.files, im.table, files.Columns = files, files.Table(), nil
	im.offerChoices()
	im.update()
}

func (im *importer) offerChoices() {
	controls := []fyne.CanvasObject{widget.NewLabel("Scenario"), im.scenario}
	if im.table != nil {
		im.offerTargets()
		controls = append([]fyne.CanvasObject{widget.NewLabel("Target"), im.target}, controls...)
	}
	im.offered = im.files.Scenarios()
	titles := widgets.Names(im.offered, func(s *scenarios.Scenario) string { return s.Title })
	widgets.ShowChoice(im.scenario, titles, append(titles, "")[max(slices.Index(im.offered, im.chosenScenario), 0)])

	im.form.Objects = []fyne.CanvasObject{container.New(layout.NewFormLayout(), controls...)}
	if im.canCorrect() {
		im.form.Objects = append(im.form.Objects, container.New(layout.NewFormLayout(), im.guesses()...))
	}
	im.form.Layout = layout.NewGridLayoutWithColumns(len(im.form.Objects))
	im.form.Refresh()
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
	switch {
	case im.pending > 0:
		im.message.SetIn(widgets.ColorMuted, "Reading the file again…")
	case im.refusal != "" || fault != "":
		im.message.SetIn(theme.ColorNameError, strings.TrimSpace(im.refusal+" "+fault))
	default:
		im.message.SetIn(widgets.ColorMuted, widgets.Capitalised(strings.Join(append(notes, im.describePlan()), "; ")))
	}
	im.refusal = ""
	if fault != "" || im.pending > 0 {
		im.Buttons[2].Disable()
	} else {
		im.Buttons[2].Enable()
	}
	im.drop.Text = widgets.English.Sprintf("Drop the rows that have such cells (%d)", len(im.choice.Faults.Rows))
	widgets.SetVisible(im.drop, im.choice.Faults.Rows != nil)
	im.drop.Refresh()
	if im.grid != nil {
		im.refreshGrid()
	}
}

func (im *importer) describePlan() string {
	switch {
	case im.table == nil:
		return "the scenario takes " + im.chosen().Shapes() + "."
	case !im.chosen().TakesColumns():
		return "the target will be fitted as a series, and the answer given in its own units."
	case im.table.Sparse != nil:
		return widgets.English.Sprintf("its %d other columns are sparse, and are not shown; "+
			"they will be standardised, and the answer given in their own units.", len(im.table.Sparse.Numbers))
	case slices.ContainsFunc(im.choice.Columns, func(c *datafile.Column) bool { return c.Type == datafile.Words }):
		return "each category will become indicators, columns of 0 and 1 that are named after its levels; " +
			"the answer will be given in the table's own units."
	}
	return "the columns will be standardised, and the answer given in their own units."
}

func (im *importer) check() (fault string) {
	if len(im.offered) == 0 {
		return "No scenario has inputs of these names and shapes. " +
			"Name each file or array after its input, such as A and b, and add any that are missing."
	}
	if im.table == nil {
		return ""
	}
	err := im.choose()
	switch dates := im.openDates(); {
	case err != nil:
		return widgets.Capitalised(widgets.WithoutFlags(err))
	case im.chosen().TakesColumns() && len(im.choice.Columns) == 0 && im.table.Sparse == nil:
		return "This scenario needs at least one column besides the target."
	case !im.chosen().TakesColumns() && dates != nil:
		return fmt.Sprintf("The dates of %q, such as %s, could have the day or the month first. "+
			"Say which, under Dates, so that the series can be put in order.", dates.Name, dates.Text(0))
	case im.choice.Faults.Rows != nil && !im.drop.Checked:
		return widgets.Capitalised(im.choice.Faults.String()) + "."
	}
	return ""
}

// choose puts the ticks into the request. It names the columns only if some are left out.
func (im *importer) choose() (err error) {
	im.files.Columns, im.files.DropRows = nil, im.drop.Checked
	im.choice, err = im.files.Choose(im.chosen(), im.table)
	im.usable = im.choice.Columns
	used := slices.DeleteFunc(slices.Clone(im.usable), func(c *datafile.Column) bool { return im.unused[c.Number] })
	switch {
	case len(used) == len(im.usable):
	case len(used) == 0:
		im.choice.Columns = nil
	default:
		im.files.Columns = widgets.Names(used, nameOf)
		im.choice, err = im.files.Choose(im.chosen(), im.table)
	}
	return err
}
