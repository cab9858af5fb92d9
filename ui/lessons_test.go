package ui

import (
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/claims"
	"admmlab/scenarios/lesson"
)

// reach waits until the step needs the student, or is over.
func (b bench) reach(phases ...phase) phase {
	b.t.Helper()
	c := b.lessons
	b.until(func() bool {
		t := c.tutor
		waits := (t.phase != predicting || t.Question != "" && t.choice < 0) && (t.phase != acting || t.Task.Verb != "")
		return t.phase == strayed || slices.Contains(phases, t.phase) && waits
	})
	return c.tutor.phase
}

func (b bench) playStep() {
	c, t := b.lessons, b.lessons.tutor
	if b.reach(predicting, acting, explained) == predicting {
		test.Tap(c.choices[t.Answer])
	}
	if b.reach(acting, explained) == acting {
		if b.spotlight.target == nil {
			b.t.Errorf("%s: no control is highlighted", t.Title)
		}
		// Another solver starts by itself, and must not be past the awaited iteration before the tutor has seen it.
		b.session.setSpeed(5000)
		for range max(t.Task.Count, 1) {
			test.Tap(c.doIt)
			b.tick()
		}
	}
	if b.reach(explained) != explained || t.failed != nil || strings.Contains(t.said, "–") {
		b.t.Errorf("%s, at line %d: it is not so that %q", t.Title, t.Line, t.failed)
	}
	if t.Explanation != "" && t.Claims == nil {
		b.t.Errorf("%s explains without a claim to check", t.Title)
	}
}

func TestEveryLessonPlaysToItsEndAndItsClaimsHold(t *testing.T) {
	b := openLab(t, orbit, 1)
	b.showTab(lessonsTab)
	if len(b.lessons.all) < 10 {
		t.Fatalf("%d lessons", len(b.lessons.all))
	}
	test.Tap(b.lessons.page.Objects[0].(*tappable))
	for _, one := range b.lessons.all {
		for _, step := range one.Steps {
			if b.lessons.tutor.Step != step {
				t.Fatalf("%s is at %s, not %s", one.Title, b.lessons.tutor.Title, step.Title)
			}
			b.playStep()
			test.Tap(b.lessons.next)
		}
	}
	if b.lessons.open != nil {
		t.Error("the last step does not lead back to the list")
	}
}

const ownLesson = "# Mine\n## Cure\n@open saddle-2d preset=orbit\n@from 100\n@do set beta=0.15\n@until converged\n@then It ends at {objective}.\n@claim rho = 1\n"

func TestADropNearTheMarkCountsAndAnotherRunIsNotExplainedAsThisOne(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 1)
	b.drop("mine.lesson", ownLesson)
	b.reach(acting)
	tutor, beta := b.lessons.tutor, b.knob(engine.Beta)
	b.session.setSpeed(engine.Unlimited)
	b.enter(b.knob(engine.Rho).box, "2")
	if b.enter(beta.box, "0.6"); b.settle().Iteration != 100 || tutor.phase != acting || b.spotlight.target != fyne.CanvasObject(beta) {
		t.Fatalf("β = 0.6 led to phase %d", tutor.phase)
	}
	b.enter(beta.box, "0.18")
	if b.reach(explained); b.session.settings.Get(engine.Beta) != 0.15 || tutor.said != "It ends at −14.5." || !slices.Equal(tutor.failed, []string{"rho = 1"}) {
		t.Errorf("%q, with %q failing", tutor.said, tutor.failed)
	}
	test.Tap(b.lessons.back)
	b.reach(acting)
	if b.sidebar.onScenario(0); b.reach(strayed) != strayed {
		t.Error("another scenario went unnoticed")
	}
}

func TestStepShowsTheUpdatesOfAnIterationOneByOne(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "sparse-recovery", Preset: "plane"}, 1)
	for _, want := range [][2]int{{2, 1}, {2, 2}, {2, 3}, {3, 1}} {
		if test.Tap(b.transport.step); [2]int{b.settle().Iteration, b.plots.run.Update} != want {
			t.Errorf("update %d of iteration %d, want %v", b.plots.run.Update, b.plots.run.Iteration, want)
		}
	}
}

func TestTheGalleryIsSearchedAndOpened(t *testing.T) {
	b := openLab(t, orbit, 1)
	g := b.gallery
	b.showTab(galleryTab)
	b.until(func() bool { return g.painted == len(scenarios.All()) })
	if i := slices.IndexFunc(g.thumbnails, func(v *plotView) bool { return v.subject == nil }); i >= 0 {
		t.Errorf("%s has no thumbnail", scenarios.All()[i].ID)
	}
	for query, want := range map[string]string{"SOLAR grid": "pv-placement", "pong cycle ever": "limit-cycle"} {
		g.search.SetText(query)
		found := slices.Concat(visible(g.cards.Objects), visible(g.rows.Objects))
		if test.Tap(found[len(found)-1].(*tappable)); len(found) > 2 || b.settle() == nil || b.session.experiment.Scenario.ID != want {
			t.Errorf("%q found %d, and opened %s", query, len(found), b.session.experiment.Scenario.ID)
		}
	}
	if len(g.rows.Objects) != len(claims.All()) {
		t.Errorf("%d of the papers' experiments are listed", len(g.rows.Objects))
	}
}

func TestTheTermsOnScreenAreInTheGlossary(t *testing.T) {
	for _, term := range strings.Fields("ρ α β μ γ k objective feasibility pattern Converged Converging Oscillating Diverged Stalled Running") {
		if found := glossary().In(term); len(found) != 1 {
			t.Errorf("%s has %d entries", term, len(found))
		}
	}
	b := openLab(t, orbit, 1)
	test.Tap(b.plots.views[1].title)
	shown := ""
	for _, object := range test.LaidOutObjects(b.window.Canvas().Overlays().Top()) {
		if text, ok := object.(*widget.RichText); ok {
			shown += text.String()
		}
	}
	if !strings.Contains(shown, "constraint is broken") || strings.Contains(shown, "singular") {
		t.Errorf("the glossary shows %q", shown)
	}
}

func TestTheManualsLessonPlays(t *testing.T) {
	manual, err := os.ReadFile("../docs/lessons.md")
	if err != nil {
		t.Fatal(err)
	}
	b := openLab(t, scenarios.Opening(), 1)
	b.drop("example.lesson", strings.Split(string(manual), "```")[1])
	if b.playStep(); b.lessons.tutor.Task.Verb != lesson.Set {
		t.Errorf("played %+v", b.lessons.tutor.Step)
	}
}
