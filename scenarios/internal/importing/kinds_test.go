package importing_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/testrun"
)

func tableOf(t *testing.T, header string, rows int, row func(i int) string) scenarios.Request {
	text := header + "\n"
	for i := range rows {
		text += row(i) + "\n"
	}
	return scenarios.Request{Sources: []string{testrun.FileOf(t, text)}}
}

func TestASparseFitCanPickAnyOneLevel(t *testing.T) {
	levels, names := []string{"east", "north", "west", ""}, []string{"east", "north", "west", "(blank)"}
	for special, name := range names {
		m, selected := modelOf(t, tableOf(t, "region,owner,y", 80, func(i int) string {
			y := 5 + 3*oneIf(i%4 == special) + 0.05*math.Sin(float64(i*i))
			return fmt.Sprint(levels[i%4], ",", []string{"yes", "no", "no"}[i%3], ",", y)
		}), "")
		if !slices.Equal(selected, []string{"region=" + name}) ||
			math.Abs(m.Terms[0].Coefficient-3)+math.Abs(m.Intercept-5) > 0.1 {
			t.Errorf("%s: %+v", name, m)
		}
	}
}

func TestATableOfWordsAloneIsClassified(t *testing.T) {
	for _, separator := range []string{",", ";", "\t", " "} {
		request := tableOf(t, strings.Join([]string{"cap", "odour", "edible"}, separator), 60, func(i int) string {
			row := []string{"flat,", "bell,"}[i%2] + []string{"foul,no", "none,yes", "anise,yes"}[i%3]
			return strings.ReplaceAll(row, ",", separator)
		})
		if _, selected := modelOf(t, request, ""); !slices.Equal(selected, []string{"odour=foul"}) {
			t.Errorf("with %q, the model has %q", separator, selected)
		}
	}
}

func TestEveryRowOfATablesPatternHasAName(t *testing.T) {
	request := tableOf(t, "a,kind,y", 30, func(i int) string { return fmt.Sprint(i%7, ",k", i%3, ",", i%5/3) })
	for _, s := range scenarios.All() {
		if use := s.Intake.Table; use != experiment.RegressionTable && use != experiment.ClassTable {
			continue
		}
		for _, solver := range s.Solvers {
			tr := testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{Scenario: s.ID, Solver: solver.ID}))
			names := tr.View.Names
			if len(names) != 4 || len(tr.Until(0).Pattern) != 4 || len(tr.Until(2).Pattern) != 4 {
				t.Errorf("%s, %s: %d rows named %q", s.ID, solver.ID, len(tr.Until(2).Pattern), names)
			}
		}
	}
}

func TestOnlyATargetAgainstTimeIsASeries(t *testing.T) {
	const series, regression = "trend-filtering", "l0-regression"
	for _, c := range []struct{ header, cells, column, want string }{
		{"area", "31 35 48 49 70 95", "", regression},
		{"depth", "10 20 30 40 50 60", "", series},
		{"depth", "10 20 30 40 50 60", "depth", regression},
		{"Year", "2020 2015 2014 2013 2001 2000", "", series},
		{"group", "a b a b a b", "", regression},
		{"station", "a a a a a a", "", series},
		{"month,flag", "2024-01,a 2024-02,b 2024-03,a 2024-04,a 2024-05,b 2024-06,a", "", series},
		{"month,shop", "2024-01,a 2024-01,b 2024-02,a 2024-02,b 2024-03,a 2024-03,b", "", regression},
	} {
		cells := strings.Fields(c.cells)
		request := tableOf(t, c.header+",y", len(cells), func(i int) string { return fmt.Sprint(cells[i], ",", i*i) })
		request.Columns = strings.Fields(c.column)
		if got := testrun.Imported(t, request, scenarios.Setup{}).Scenario; got != c.want {
			t.Errorf("%+v is for %s", c, got)
		}
	}
}

func TestASeriesFindsItsOrderInUntidyDates(t *testing.T) {
	stamps := "2024-01-02 12:00|2024-01-02 00:00|2024-01-01 12:00|2024-01-01 00:00|2023-12-31 12:00"
	for _, c := range []struct{ header, times, note string }{
		{"date y", stamps, "read as one cell"},
		{"date time y", stamps, `backwards in "date" and "time"`},
		{"", stamps, "read as one cell"},
		{"date y", "2024-01-05|NA|2024-01-03|2024-01-02|2024-01-01", `1 row with no time in "date"`},
	} {
		times := strings.Split(c.times, "|")
		request := tableOf(t, c.header, len(times), func(i int) string { return fmt.Sprint(times[i], " ", i*i) })
		origin := testrun.Imported(t, request, scenarios.Setup{}).Origin
		notes := strings.Join(origin.Notes, "; ")
		if !origin.Scaling.Reversed || !strings.Contains(notes, c.note) || strings.Contains(notes, "apart") {
			t.Errorf("%q: %s", c.header, notes)
		}
	}
}

func TestTooFewRowsAreBlamedOnTheEmptiestColumn(t *testing.T) {
	request := tableOf(t, "a,dose,y", 9, func(i int) string {
		return fmt.Sprint(i%4, ",", []string{"1.5", "", "", "", ""}[i%5], ",", i*i)
	})
	request.DropRows = true
	files, _ := request.Read()
	_, err := files.Into(t.Context(), scenarios.Setup{})
	if err == nil || !strings.Contains(err.Error(), `"dose" has no number in 7`) {
		t.Error(err)
	}
}

func TestManyEmptyColumnsMakeOneNote(t *testing.T) {
	request := tableOf(t, "x"+strings.Repeat(",", 31)+"y", 20, func(i int) string {
		return fmt.Sprint(i, strings.Repeat(",0", 30), ",", i*i)
	})
	notes := testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{})).Warnings
	if all := strings.Join(notes, "\n"); len(notes) > 3 || !strings.Contains(all, "so were 29 more that are constant") {
		t.Errorf("the notes are:\n%s", all)
	}
}
