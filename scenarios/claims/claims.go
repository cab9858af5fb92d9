// Package claims reruns the numerical claims of the five papers. Every figure of
// ours is computed when it is asked for. The data are random, from seeds 1, 2, and so on.
package claims

import (
	"context"
	"slices"
	"strings"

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

	measure func(b *bench, setup scenarios.Setup) (figures string, holds bool)
}

// All returns the claims paper by paper.
func All() []Claim {
	return slices.Concat(xieShanbhag(), zhangLuo(), liPong(), yuanGhanem(), phamDao())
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

// Story is what the window says of the claim's run. The runs of millions of iterations go at full speed.
func (c Claim) Story() *scenarios.Preset {
	notice := c.Source + ". " + c.Text + ". The paper: " + c.Paper + "."
	story := &scenarios.Preset{Title: c.ID, Notice: notice, Speed: 300}
	if slices.Contains(c.Setup.Set, "box=paper") {
		story.Speed = engine.Unlimited
	}
	return story
}

// A Result is a claim as it came out.
type Result struct {
	Claim    // with Reduced empty after a full check, and Doubt empty if it holds
	Measured string
	Holds    bool
}

// A Checker shares runs between the claims that it checks.
type Checker struct {
	Full bool // at the papers' sizes
	// Progress, if not nil, is called after every iteration.
	Progress func(run, iteration int)

	ends     map[string]end
	last     scenarios.Experiment
	instance *scenarios.Instance // of last
}

// Check measures a claim.
func (c *Checker) Check(ctx context.Context, claim Claim) (Result, error) {
	b, r := &bench{Checker: c, ctx: ctx}, Result{Claim: claim}
	r.Measured, r.Holds = claim.measure(b, claim.Setup)
	if r.Holds {
		r.Doubt = ""
	}
	if c.Full {
		r.Reduced = ""
	}
	return r, b.err
}
