package claims

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"admmlab/scenarios"
)

// A recipe says how a cell's figure is found.
type recipe struct {
	*layout
	solver, figure, data string
	set                  []string
	iterations, seeds    int
	isMedian             bool     // over the seeds, in place of the mean
	isStretched          bool     // a picture is scored against its original, stretched to the full range
	against              string   // a solver; the figure is then the share by which it exceeds that one's
	choices              []string // assignments, of which the one with the least figure counts
}

// recipeOf lets a column's words override its row's, and those the study's.
func (l *layout) recipeOf(row, column int, extra ...string) recipe {
	r := recipe{layout: l}
	words := strings.Fields(l.Set + " " + l.rows[row].words + " " + l.columns[column].words)
	for _, word := range append(words, extra...) {
		switch key, value, _ := strings.Cut(word, "="); key {
		case "solver":
			r.solver = value
		case "figure":
			r.figure = value
		case "data":
			r.data = value
		case "against":
			r.against = value
		case "iters":
			r.iterations, _ = strconv.Atoi(value)
		case "seeds":
			r.seeds, _ = strconv.Atoi(value)
		case "over", "score":
			r.isMedian, r.isStretched = r.isMedian || value == "median", r.isStretched || value == "stretched"
		default:
			r.assign(key, strings.Split(value, ","))
		}
	}
	return r
}

func (r *recipe) assign(key string, values []string) {
	r.set = append(slices.Clip(r.set), key+"="+values[0])
	for i := 0; len(values) > 1 && i < len(values); i++ {
		r.choices = append(r.choices, key+"="+values[i])
	}
}

func (r recipe) with(assignment string) recipe {
	r.set = append(slices.Clip(r.set), assignment)
	return r
}

// value returns that of a setting, or a default.
func (r recipe) value(key string, otherwise float64) float64 {
	for _, assignment := range r.set {
		if text, found := strings.CutPrefix(assignment, key+"="); found {
			otherwise = numbersOf([]string{text})[0]
		}
	}
	return otherwise
}

func (r recipe) setup() scenarios.Setup {
	return scenarios.Setup{Scenario: r.Scenario, Solver: r.solver, Set: r.set}
}

// key is the same for recipes that need the same run.
func (r recipe) key() string {
	return fmt.Sprint(r.Scenario, r.solver, r.data, r.set, r.iterations, r.Trace != "", r.Pictures, r.finishes())
}

// finishes reports whether the study needs its runs' finished points, which can cost more than the runs.
func (l *layout) finishes() bool {
	words := l.Set + strings.Join(l.Columns, " ")
	return l.Pictures || strings.Contains(words, "figure=finished") || strings.Contains(words, "figure=misfit")
}
