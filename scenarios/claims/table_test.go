package claims

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"admmlab/scenarios/picture"
)

func TestEveryCellOfEveryStudyIsARunThatCanBeMade(t *testing.T) {
	sizes := map[string]int{
		"xie-table2": 12, "xie-table3": 24, "zhang-table1": 4, "li-table1": 15, "li-table2": 12, "li-table3": 8,
		"pham-table1": 24, "pham-table2": 24,
	}
	for _, s := range allStudies() {
		if want, isKnown := sizes[s.ID]; isKnown && len(s.rows) != want {
			t.Errorf("%s has %d rows, and the paper %d", s.ID, len(s.rows), want)
		}
		for i, row := range s.rows {
			if len(row.paper) != 0 && len(row.paper) != len(s.columns) {
				t.Errorf("%s, %s: %d figures for %d columns", s.ID, row.name, len(row.paper), len(s.columns))
			}
			for j := range s.columns {
				r := s.recipeOf(i, j)
				if _, err := r.setup().Resolve(); err != nil || r.figure == "" {
					t.Errorf("%s, %s, %s: %v", s.ID, row.name, s.columns[j].name, err)
				}
			}
		}
	}
}

func fill(t *testing.T, c *Checker, id string) Table {
	study, err := FindStudy(id)
	if err != nil {
		t.Fatal(err)
	}
	shown := 0
	table, err := c.Fill(t.Context(), study, func(sofar Table) {
		if done, _ := sofar.Progress(); done != shown+1 {
			t.Errorf("%d cells are done, after %d", done, shown)
		}
		shown++
	})
	if _, all := table.Progress(); err != nil || shown != all {
		t.Fatalf("%d of %d cells; %v", shown, all, err)
	}
	return table
}

func TestAPapersOwnDataAreUsedWhereTheyAreFound(t *testing.T) {
	if rows := fill(t, &Checker{}, "yuan-figure5").Rows; rows[0].LeftOut != "needs the file figure5" ||
		rows[0].Cells[0].IsDone() || !rows[2].Cells[0].IsDone() {
		t.Errorf("without data: %+v", rows)
	}
	var series strings.Builder // one kink, so that 30 fit it exactly
	for i := range 100 {
		fmt.Fprintln(&series, math.Abs(float64(i-40))/100)
	}
	c := &Checker{Data: t.TempDir()}
	if err := os.WriteFile(filepath.Join(c.Data, "Figure5.txt"), []byte(series.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	table := fill(t, c, "yuan-figure5")
	if cell := table.Rows[0].Cells[0]; !(cell.Ours < 1e-6) || cell.Paper != 0.324 || len(table.Figure()) != 5 {
		t.Errorf("%g beside %g, in %d pictures", cell.Ours, cell.Paper, len(table.Figure()))
	}
	found, _ := Find("yuan-figure5")
	if r, err := c.Check(t.Context(), found[0]); err != nil || r.Reduced != "" ||
		!strings.Contains(r.Measured, "their series") {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestLabelsBecomeSigns(t *testing.T) {
	c := &Checker{Data: t.TempDir()}
	if err := os.WriteFile(filepath.Join(c.Data, "w1a"), []byte("1 1:3 3:4\n2 2:5\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	a, labels, err := c.read("w1a")
	if err != nil || fmt.Sprint(a.RawMatrix().Data, labels.RawMatrix().Data) != "[3 0 4 0 5 0] [-1 1]" {
		t.Errorf("%v, %v, %v", a, labels, err)
	}
}

func TestATraceEndsAtItsCellsFigure(t *testing.T) {
	study, _ := FindStudy("zhang-figure5")
	first := *study.layout
	first.rows = first.rows[:1]
	study.layout = &first
	table, err := new(Checker).Fill(t.Context(), study, nil)
	if err != nil {
		t.Fatal(err)
	}
	for j, line := range table.Figure()[0].(picture.Graph).Lines {
		if last := line.Points[len(line.Points)-1]; last.X != table.Rows[0].Cells[j].Ours || last.Y > 1e-5 {
			t.Errorf("%s ends at %v", line.Name, last)
		}
	}
}

func TestEachKindOfCheckCanFail(t *testing.T) {
	one, two, of := 1.0, 2.0, []string{"a"}
	for _, c := range []struct {
		check
		passing, failing []float64
	}{
		{check{Of: of, Low: &one, High: &two}, []float64{2}, []float64{2.1}},
		{check{Of: of, Factor: 2}, []float64{5}, []float64{4.9}},
		{check{Of: of, Share: 0.1}, []float64{10.9}, []float64{8.9}},
		{check{Of: of, Margin: 1}, []float64{9}, []float64{11.1}},
		{check{Of: of, Near: "b", Share: 0.1}, []float64{-3, -3.2}, []float64{10, 3}},
		{check{Of: of, Below: of, Factor: 5}, []float64{1, 6}, []float64{1, 4}},
	} {
		paper := []float64{10}
		if !c.holds(c.passing, paper) || c.holds(c.failing, paper) || c.holds([]float64{math.NaN(), 1}, paper) {
			t.Errorf("%+v", c)
		}
	}
}
