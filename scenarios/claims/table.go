package claims

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// A Table is a study, as far as it has been run.
type Table struct {
	Study
	Reduced string // what its runs fall short of, or ""
	Columns []string
	Rows    []Row
}

// A Row has a cell for each column.
type Row struct {
	Name    string
	LeftOut string // why it is not run, or ""
	Cells   []Cell
}

// A Cell has NaN for a figure that the paper does not give, or that we do not have.
type Cell struct {
	Paper, Ours float64
	// Setup is its run, or the first of several. It names no scenario until that is known.
	Setup scenarios.Setup
	end   *end
}

// IsDone reports whether the cell has been run.
func (c Cell) IsDone() bool { return c.end != nil }

// Progress counts the cells that are to be run.
func (t Table) Progress() (done, all int) {
	for _, row := range t.Rows {
		for _, cell := range row.Cells {
			if cell.IsDone() {
				done++
			}
			if row.LeftOut == "" {
				all++
			}
		}
	}
	return done, all
}

// Plan returns a study's table with none of our figures in it.
func (c *Checker) Plan(s Study) Table {
	t := Table{Study: s, Reduced: c.reduction(s.layout)}
	for _, column := range s.columns {
		t.Columns = append(t.Columns, column.name)
	}
	for i, h := range s.rows {
		row := Row{Name: h.name}
		for j := range s.columns {
			cell := Cell{Paper: h.paperAt(j), Ours: math.NaN()}
			if r := s.recipeOf(i, j); r.data == "" {
				cell.Setup = r.setup()
			}
			row.Cells = append(row.Cells, cell)
		}
		if r := s.recipeOf(i, 0); c.lacksData(r) {
			row.LeftOut = "needs the file " + r.data
		} else if h.isLarge && !c.Full {
			row.LeftOut = "only at full size"
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (c *Checker) reduction(l *layout) string {
	if c.Full || l.QuickIters == 0 {
		return ""
	}
	return fmt.Sprintf("%d,000 iterations", l.QuickIters/1000)
}

// Fill runs a study. If show is not nil, it gets a copy of the table after each cell, one call at a time.
func (c *Checker) Fill(ctx context.Context, s Study, show func(Table)) (Table, error) {
	t := c.Plan(s)
	rows := slices.DeleteFunc(places(s.rows), func(i int) bool { return t.Rows[i].LeftOut != "" })
	var lock sync.Mutex
	err := c.eachCell(ctx, rows, places(s.columns), func(w *worker, i, j int) error {
		value, first, err := w.measure(s.recipeOf(i, j))
		if err != nil {
			return fmt.Errorf("%s, %s: %w", s.rows[i].name, s.columns[j].name, err)
		}
		lock.Lock()
		defer lock.Unlock()
		t.Rows = slices.Clone(t.Rows) // since the table that was last shown must not change
		t.Rows[i].Cells = slices.Clone(t.Rows[i].Cells)
		if t.Rows[i].Cells[j] = (Cell{s.rows[i].paperAt(j), value, first.setup, first}); show != nil {
			show(t)
		}
		return nil
	})
	return t, err
}

// eachCell shares the cells out among the cores, and stops at the first error. A row's cells have one problem, so they
// stay together unless there are no others.
func (c *Checker) eachCell(ctx context.Context, rows, columns []int, visit func(w *worker, i, j int) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	shares := make(chan func(*worker), len(rows)*len(columns))
	for _, i := range rows {
		for share := range slices.Chunk(columns, min(len(columns), 1+(len(rows)-1)*len(columns))) {
			shares <- func(w *worker) {
				for _, j := range share {
					if err := visit(w, i, j); err != nil {
						stop(err)
						return
					}
				}
			}
		}
	}
	close(shares)
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), 4) { // each may hold a large problem
		workers.Go(func() {
			defer func() { // no caller could recover on this goroutine
				if fault := recover(); fault != nil {
					stop(fmt.Errorf("a run failed because of a bug: %v", fault))
				}
			}()
			w := &worker{Checker: c, ctx: ctx}
			for share := range shares {
				if ctx.Err() == nil {
					share(w)
				}
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}

// Story is what the window says of a cell's run.
func (t Table) Story(row, column int) *scenarios.Preset {
	cell := t.Rows[row].Cells[column]
	notice := t.Source + ": " + t.Rows[row].Name + "; " + t.Columns[column] + "."
	if !math.IsNaN(cell.Paper) {
		notice += " The paper has " + experiment.Number(cell.Paper, 5) + "."
	}
	return storyOf(t.ID, notice, cell.Setup)
}
