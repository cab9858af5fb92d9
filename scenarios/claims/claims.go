// Package claims reruns the tables and figures of the five papers, and checks their claims. Every figure of
// ours is computed when it is asked for. The data are random, from seeds 1, 2, and so on.
package claims

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
)

// A Claim is something that a paper reports.
type Claim struct {
	ID     string
	Source string // the authors, and the place in their paper
	Text   string
	Paper  string // its figures
	Test   string // when ours count as agreeing
	// Reduced says what a quick check leaves out, if it leaves out anything.
	Reduced string
	// Doubt is the likely reason, should the claim not hold.
	Doubt string
	// Setup is one of its runs, for the window.
	Setup scenarios.Setup

	study *layout
	spec  *claim
}

// A claim is a [Claim] as its study's file has it.
type claim struct {
	ID, Text, Paper, Test, Reduced, Doubt string
	Rows                                  []string // all, if there are none
	StandIn                               []string `toml:"stand_in"`
	Checks                                []check
}

// All returns the claims paper by paper.
func All() (all []Claim) {
	for _, s := range allStudies() {
		for i := range s.Claims {
			all = append(all, s.claim(&s.Claims[i]))
		}
	}
	return all
}

func (s Study) claim(spec *claim) Claim {
	c, quick := Claim{ID: spec.ID, Source: s.Source, Text: spec.Text, study: s.layout, spec: spec}, &Checker{}
	rows, _ := quick.rowsOf(c)
	var paper, test []string
	for _, check := range spec.Checks {
		paper = append(paper, check.describe(check.summed(s.paperOf(check, rows)), s.namesOf(rows)))
		test = append(test, check.condition())
	}
	c.Paper, c.Test = cmp.Or(spec.Paper, strings.Join(paper, "; ")), cmp.Or(spec.Test, strings.Join(test, "; "))
	c.Reduced, c.Doubt = cmp.Or(spec.Reduced, quick.reduction(s.layout)), cmp.Or(spec.Doubt, s.doubt)
	c.Setup, _ = quick.Setup(c) // with no file to read
	return c
}

func (l *layout) paperOf(c check, rows []int) [][]float64 {
	paper := make([][]float64, len(rows))
	for n, i := range rows {
		for _, j := range places(l.columns, c.columns()...) {
			paper[n] = append(paper[n], l.rows[i].paperAt(j))
		}
	}
	return paper
}

func (l *layout) namesOf(rows []int) (names []string) {
	for _, i := range rows {
		names = append(names, l.rows[i].name)
	}
	return names
}

// Find returns the claim with this id, or those whose ids begin with it and a hyphen.
func Find(id string) ([]Claim, error) {
	var known []string
	found := slices.DeleteFunc(All(), func(c Claim) bool {
		known = append(known, c.ID)
		return !strings.HasPrefix(c.ID+"-", id+"-")
	})
	if len(found) == 0 {
		return nil, &engine.UnknownError{Kind: "claim", Name: id, Known: known}
	}
	return found, nil
}

// Story is what the window says of the claim's run.
func (c Claim) Story() *scenarios.Preset {
	return storyOf(c.ID, c.Source+". "+c.Text+". The paper: "+c.Paper+".", c.Setup)
}

// storyOf lets the runs of millions of iterations go at full speed.
func storyOf(title, notice string, setup scenarios.Setup) *scenarios.Preset {
	story := &scenarios.Preset{Title: title, Notice: notice, Speed: 300}
	if slices.Contains(setup.Set, "box=paper") {
		story.Speed = engine.Unlimited
	}
	return story
}

// A Result is a claim as it came out.
type Result struct {
	Claim    // with Reduced empty if nothing was, and Doubt empty if it holds
	Measured string
	Holds    bool
}

// A Checker shares runs between the claims that it checks, and the studies that it fills.
type Checker struct {
	Full bool   // at the papers' sizes
	Data string // a folder in which to look for the papers' own data, or ""
	// Progress, if not nil, is called after every iteration, one call at a time.
	Progress func(run, iteration int)

	lock  sync.Mutex
	ends  map[string]func() (*end, error)
	files map[string][2]*mat.Dense
}

func (c *Checker) report(run, iteration int) {
	if c.Progress != nil {
		c.lock.Lock()
		defer c.lock.Unlock()
		c.Progress(run, iteration)
	}
}

// rowsOf returns those of a claim's own rows that have their data. A quick check of a claim with a stand-in
// takes only the small rows on the paper's data.
func (c *Checker) rowsOf(claim Claim) (rows []int, isStandIn bool) {
	l, spec := claim.study, claim.spec
	rows = slices.DeleteFunc(places(l.rows, spec.Rows...), func(i int) bool {
		r := l.recipeOf(i, 0)
		return c.lacksData(r) || spec.StandIn != nil && !c.Full && (r.data == "" || l.rows[i].isLarge)
	})
	if len(rows) == 0 {
		return places(l.rows, spec.StandIn...), true
	}
	return rows, false
}

// Setup returns the first run that a check of the claim makes.
func (c *Checker) Setup(claim Claim) (scenarios.Setup, error) {
	rows, _ := c.rowsOf(claim)
	columns := places(claim.study.columns, claim.spec.Checks[0].Of...)
	setup, _, err := c.withData(claim.study.recipeOf(rows[0], columns[0]))
	return setup, err
}

// Check measures a claim. Any settings that have been added to its Setup apply to all of its runs.
func (c *Checker) Check(ctx context.Context, claim Claim) (Result, error) {
	r, l := Result{Claim: claim, Holds: true}, claim.study
	rows, isStandIn := c.rowsOf(claim)
	usual, _ := new(Checker).Setup(claim)
	added := slices.DeleteFunc(slices.Clone(claim.Setup.Set), func(assignment string) bool {
		return slices.Contains(usual.Set, assignment)
	})
	var measured []string
	for _, check := range claim.spec.Checks {
		ours, err := c.measure(ctx, l, check, rows, added)
		if err != nil {
			return Result{Claim: claim}, err
		}
		for n, paper := range check.summed(l.paperOf(check, rows)) {
			r.Holds = r.Holds && check.holds(ours[n], paper)
		}
		measured = append(measured, check.describe(ours, l.namesOf(rows)))
	}
	if r.Measured = strings.Join(measured, "; "); r.Holds {
		r.Doubt = ""
	}
	if !isStandIn {
		r.Reduced = c.reduction(l)
	}
	return r, nil
}

func (c *Checker) measure(ctx context.Context, l *layout, of check, rows []int, added []string) ([][]float64, error) {
	if of.Figure != "" {
		added = append(slices.Clip(added), "figure="+of.Figure)
	}
	ours, columns := l.paperOf(of, rows), places(l.columns, of.columns()...)
	err := c.eachCell(ctx, rows, columns, func(w *worker, i, j int) (err error) {
		ours[slices.Index(rows, i)][slices.Index(columns, j)], _, err = w.measure(l.recipeOf(i, j, added...))
		return err
	})
	return of.summed(ours), err
}
