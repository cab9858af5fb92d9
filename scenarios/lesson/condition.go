package lesson

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/study"
)

// Figures gives a number about the run by its name, or NaN.
type Figures func(name string) float64

// Tuned names the figure for the iterations that the tuned settings need. It is 0 if tuning found none that work.
const Tuned = "tuned"

// raceFigures give the rule and the accelerator of the runner whose iterations each is.
var raceFigures = map[string][2]string{
	"raced-fixed": {"fixed", "off"}, "raced-rule": {"relative", "off"}, "raced-both": {"relative", "anderson"},
}

// familyFigures are those of the present settings on every instance of the family.
var familyFigures = map[string]func(study.Summary) float64{
	"family-converged": func(s study.Summary) float64 { return float64(s.Converged) },
	"family-failed":    func(s study.Summary) float64 { return float64(s.Count - s.Converged) },
	"family-median":    func(s study.Summary) float64 { return s.Iterations.Median },
	"family-most":      func(s study.Summary) float64 { return s.Iterations.Max },
}

// FamilyFigure returns a figure of a family's outcome, which may be nil, and whether the name is of one.
func FamilyFigure(name string, o *study.Outcome) (_ float64, isFamilys bool) {
	figure, isFamilys := familyFigures[name]
	if !isFamilys || o == nil {
		return math.NaN(), isFamilys
	}
	return figure(o.Summary()), true
}

// RaceFigure returns a figure of a race of the rules and accelerators, and whether the name is of one.
func RaceFigure(name string, runners []study.Runner) (_ float64, isRaces bool) {
	wanted, isRaces := raceFigures[name]
	for _, r := range runners {
		_, hasRule := r.Initial.Param(engine.Rule)
		if hasRule && wanted == [2]string{r.Initial.Text(engine.Rule), r.Initial.Text(engine.Accelerate)} {
			return float64(r.Iteration), true
		}
	}
	return math.NaN(), isRaces
}

// mapCounts are the figures that count a map's cells.
var mapCounts = map[string]func(*study.Cell) bool{
	"map-converged":  func(c *study.Cell) bool { return c.Sound },
	"map-guaranteed": func(c *study.Cell) bool { return c.Theory.Holds() },
	"map-broken":     func(c *study.Cell) bool { return c.Theory.Holds() && fails(c) },
	"map-misjudged":  misjudged,
}

// misjudged reports whether a cell's run contradicts what its spectral radius predicts.
func misjudged(c *study.Cell) bool {
	return c.Radius > 1 && c.Sound || c.Radius > 0 && c.Radius < 1 && fails(c)
}

func fails(c *study.Cell) bool { return c.Status == engine.Oscillating || c.Status == engine.Diverged }

// Update names the figure for which update of the latest iteration is shown. It is 0 if all of them are.
const Update = "update"

// The figures of a map that count no cells. The last two are the x and the iterations of its quickest.
const mapped, mapBest, mapFewest = "mapped", "map-best", "map-fewest"

// MapFigure returns the percentage of a map's cells that a figure counts, or whether it is complete.
func MapFigure(name string, m *study.Map) (value float64, isMaps bool) {
	filled, all := m.Progress()
	if name == mapped {
		return float64(filled / all), true
	}
	if name == mapBest || name == mapFewest {
		best := m.Best()
		if best == nil {
			return math.NaN(), true
		}
		return map[string]float64{mapBest: m.X.Values[best.Column], mapFewest: float64(best.Iteration)}[name], true
	}
	counts := mapCounts[name]
	if counts == nil {
		return 0, false
	}
	for cell := range m.Cells() {
		if counts(cell) {
			value++
		}
	}
	return 100 * value / float64(all), true
}

// explanationFigures are those of the analysis of stability.
var explanationFigures = map[string]func(*experiment.Explanation) float64{
	"explained":     func(*experiment.Explanation) float64 { return 1 },
	"radius":        func(e *experiment.Explanation) float64 { return e.Radius },
	"swing":         func(e *experiment.Explanation) float64 { return e.Period },
	"stable":        isKind(experiment.KindStable),
	"unstable":      isKind(experiment.KindUnstable),
	"no-rest-point": isKind(experiment.KindNoRestPoint),
	"beta-boundary": boundaryOf(engine.Beta),
	"rho-boundary":  boundaryOf(engine.Rho),
}

func isKind(kind string) func(*experiment.Explanation) float64 {
	return func(e *experiment.Explanation) float64 {
		if e.Kind() == kind {
			return 1
		}
		return 0
	}
}

func boundaryOf(key string) func(*experiment.Explanation) float64 {
	return func(e *experiment.Explanation) float64 {
		if i := slices.IndexFunc(e.Boundaries, func(b experiment.Boundary) bool { return b.Key == key }); i >= 0 {
			return e.Boundaries[i].Value
		}
		return math.NaN()
	}
}

// ExplanationFigure returns a figure of an explanation, which is NaN while there is none.
func ExplanationFigure(name string, e *experiment.Explanation) (value float64, isExplanations bool) {
	figure := explanationFigures[name]
	if figure == nil || e == nil {
		return math.NaN(), figure != nil
	}
	return figure(e), true
}

// A Condition compares a figure with a number, or with a multiple of another figure.
type Condition struct {
	Text           string
	left, relation string
	times          float64
	right          string // may be empty
}

// Conditions must all hold.
type Conditions []Condition

var conditionForm = regexp.MustCompile(
	`^(not )?([a-z][\w-]*)(?: *(<=|>=|<|>|=) *([-+]?[\d.][\d.eE+-]*)? *([a-z][\w-]*)?)?$`,
)

func parseConditions(text string, known []string) (all Conditions, err error) {
	for clause := range strings.SplitSeq(text, ",") {
		c := Condition{Text: strings.Join(strings.Fields(clause), " "), times: 1}
		parts := conditionForm.FindStringSubmatch(c.Text)
		if parts != nil && parts[4] != "" {
			c.times, err = strconv.ParseFloat(parts[4], 64)
		}
		if parts == nil || err != nil || parts[3] != "" && (parts[1] != "" || parts[4]+parts[5] == "") {
			return nil, fmt.Errorf("%q is not a condition, such as: "+
				"converged, not feasible, nonzeros = 5, objective < 1.1 optimum", c.Text)
		}
		c.left, c.relation, c.right = parts[2], parts[3], parts[5]
		if c.relation == "" {
			c.relation = "="
			if parts[1] != "" {
				c.times = 0
			}
		}
		if err := checkFigures(known, c.left, c.right); err != nil {
			return nil, err
		}
		all = append(all, c)
	}
	return all, nil
}

func checkFigures(settings []string, names ...string) error {
	others := slices.Concat(slices.Sorted(maps.Keys(mapCounts)), slices.Sorted(maps.Keys(explanationFigures)))
	others = slices.Concat([]string{Tuned, Update, mapped, mapBest, mapFewest}, others)
	others = append(others, slices.Sorted(maps.Keys(familyFigures))...)
	known := slices.Concat(experiment.FigureNames, others, slices.Sorted(maps.Keys(raceFigures)), settings)
	for _, name := range names {
		if name != "" && !slices.Contains(known, name) {
			return &engine.UnknownError{Kind: "figure", Name: name, Known: known}
		}
	}
	return nil
}

func (c Condition) holds(figure Figures) bool {
	left, right := figure(c.left), c.times
	if c.right != "" {
		right *= figure(c.right)
	}
	equal := math.Abs(left-right) <= 1e-6*math.Abs(right)
	return left < right && c.relation[0] == '<' ||
		left > right && c.relation[0] == '>' ||
		equal && strings.HasSuffix(c.relation, "=")
}

// Failing returns the texts of the conditions that do not hold.
func (all Conditions) Failing(figure Figures) (texts []string) {
	for _, c := range all {
		if !c.holds(figure) {
			texts = append(texts, c.Text)
		}
	}
	return texts
}

// Iteration returns the iteration that the conditions wait for, or 0.
func (all Conditions) Iteration() int {
	for _, c := range all {
		if c.left == "iteration" && c.right == "" && (c.relation == ">=" || c.relation == "=") {
			return int(c.times)
		}
	}
	return 0
}

var placeholder = regexp.MustCompile(`\{([^{}]*)\}`)

// Fill puts figures in place of their names in braces.
func Fill(text string, figure Figures) string {
	return placeholder.ReplaceAllStringFunc(text, func(name string) string {
		if value := figure(name[1 : len(name)-1]); !math.IsNaN(value) {
			return experiment.Number(value, 3)
		}
		return "–"
	})
}
