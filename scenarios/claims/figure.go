package claims

import (
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// Figure draws the study from the cells that are done. A table is drawn as our figures against the paper's.
func (t Table) Figure() []picture.Picture {
	switch {
	case t.Pictures:
		return t.pictures()
	case t.Trace != "":
		return t.traces()
	case t.Across != "":
		return t.curves()
	}
	return t.agreement()
}

// pictures are those of the first row that was run, each under its column's name.
func (t Table) pictures() (all []picture.Picture) {
	for _, row := range t.Rows {
		for j := 0; row.Cells[0].IsDone() && j < len(row.Cells) && row.Cells[j].IsDone(); j++ {
			all = append(all, titled(row.Cells[j].end.picture, t.Columns[j]+": "+number(row.Cells[j].Ours)))
		}
		if all != nil {
			break
		}
	}
	return all
}

func titled(p picture.Picture, title string) picture.Picture {
	switch p := p.(type) {
	case picture.Curves:
		p.Title = "Fit  by " + title // what is before the two spaces names the axis
		return p
	case picture.Images:
		p.Title = title
		p.Tiles = p.Tiles[:1+slices.IndexFunc(p.Tiles, func(tile picture.Tile) bool { return tile.Result })]
		return p
	}
	return p
}

// traces has a graph for each row of single runs, with a line for each column.
func (t Table) traces() (all []picture.Picture) {
	for i, row := range t.Rows {
		graph := picture.Graph{Title: row.Name, Across: t.Across, LogUp: t.Trace != "objective"}
		if t.Trace == "residual" {
			graph.Up, graph.LogAcross = "gap", true
		}
		for j, cell := range row.Cells {
			if cell.IsDone() && t.recipeOf(i, j).seeds == 0 {
				line := picture.Path{Name: t.Columns[j]}
				for _, f := range cell.end.course {
					line.Points = append(line.Points, engine.Point{X: f[t.Across], Y: f[t.Trace]})
				}
				graph.Lines = append(graph.Lines, line)
			}
		}
		if graph.Lines != nil {
			all = append(all, graph)
		}
	}
	return all
}

// curves has a graph for each range of rows, with a line for each column.
func (t Table) curves() (all []picture.Picture) {
	var graph picture.Graph
	for i, row := range t.Rows {
		if !slices.ContainsFunc(row.Cells, Cell.IsDone) {
			continue
		}
		if curve := t.rows[i].curve; curve != graph.Title {
			graph = picture.Graph{Title: curve, Across: t.Across, Up: "objective", LogUp: true, Lines: t.emptyLines()}
			all = append(all, graph)
		}
		for j, cell := range row.Cells {
			graph.Lines[j].Points = append(graph.Lines[j].Points, engine.Point{X: t.rows[i].at, Y: cell.Ours})
		}
	}
	return all
}

func (t Table) emptyLines() (lines []picture.Path) {
	for _, name := range t.Columns {
		lines = append(lines, picture.Path{Name: name, Dotted: true})
	}
	return lines
}

// agreement puts each cell's two figures on logarithmic axes, without their signs.
func (t Table) agreement() []picture.Picture {
	graph := picture.Graph{Across: "the paper's figure", Up: "ours", LogAcross: true, LogUp: true}
	least, most := math.Inf(1), 0.0
	for j, spots := range t.emptyLines() {
		for _, row := range t.Rows {
			if paper, ours := math.Abs(row.Cells[j].Paper), math.Abs(row.Cells[j].Ours); paper > 0 && ours > 0 {
				spots.Points = append(spots.Points, engine.Point{X: paper, Y: ours})
				least, most = min(least, paper), max(most, paper)
			}
		}
		if spots.Points != nil {
			graph.Spots = append(graph.Spots, spots)
		}
	}
	if graph.Spots == nil {
		return nil
	}
	graph.Guide = picture.Path{Name: "agreement", Points: []engine.Point{{X: least, Y: least}, {X: most, Y: most}}}
	return []picture.Picture{graph}
}
