package ui

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"admmlab/assets"
	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/uitest"
	"admmlab/ui/internal/widgets"
)

// A lesson uses most parts of the window, so these tests play the course through the whole of it.

// What the course's panel can be waiting for.
const (
	prediction = "①  "
	task       = "Do it for me"
	next       = "Next"
	strayed    = "The window is not on this step's experiment"
)

// reach waits until the panel shows one of those, or says that the window has strayed, and returns which.
func (b bench) reach(prompts ...string) (reached string) {
	b.T.Helper()
	b.Until(func() bool {
		lines := strings.Split(uitest.Text(b.course.Content), "\n")
		for _, reached = range append(prompts, strayed) {
			if slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, reached) }) &&
				(reached != next || uitest.Button(b.course.Content, next) != nil) {
				return true
			}
		}
		return false
	})
	return reached
}

func (b bench) playStep(step *lesson.Step) {
	panel := b.course.Content
	if b.reach(prediction, task, next) == prediction {
		test.Tap(uitest.All[*widgets.Tappable](panel)[step.Answer])
	}
	if b.reach(task, next) == task {
		if b.course.Highlighted() == nil {
			b.T.Errorf("%s: no control is highlighted", step.Title)
		}
		// Another solver starts by itself, and must not be past the awaited iteration before the tutor has seen it.
		b.SetSpeed(5000)
		doIt := uitest.Button(panel, task)
		for range max(step.Task.Count, 1) {
			test.Tap(doIt)
			b.Tick()
		}
	}
	reached, text := b.reach(next), uitest.Text(panel)
	lacksAFigure := strings.Count(text, "–") > strings.Count(step.Title+step.Text+step.Question, "–")
	if reached != next || strings.Contains(text, "It fails the check") ||
		strings.Contains(text, "You have changed") || lacksAFigure {
		b.T.Errorf("%s, at line %d, ends with:\n%s", step.Title, step.Line, text)
	}
	if step.Explanation != "" && step.Claims == nil {
		b.T.Errorf("%s explains without a claim to check", step.Title)
	}
}

func TestEveryLessonPlaysToItsEndAndItsClaimsHold(t *testing.T) {
	folder, _ := fs.Sub(assets.Lessons, "lessons")
	all, err := lesson.ReadAll(folder)
	if err != nil || len(all) < 10 {
		t.Fatalf("%d lessons: %v", len(all), err)
	}
	b := openLab(t, uitest.Orbit, 1)
	b.showTab(lessonsTab)
	test.Tap(uitest.All[*widgets.Tappable](b.course.Content)[0])
	for _, one := range all {
		for i, step := range one.Steps {
			place := fmt.Sprintf("Step %d of %d · %s", i+1, len(one.Steps), one.Title)
			if text := uitest.Text(b.course.Content); !strings.Contains(text, place) {
				t.Fatalf("%s shows:\n%s", place, text)
			}
			b.playStep(step)
			test.Tap(uitest.Button(b.course.Content, next))
		}
	}
	if b.course.IsOpen() {
		t.Error("the last step does not lead back to the list")
	}
}

func TestAClickerAloneFinishesALessonWhichIsThenTicked(t *testing.T) {
	store := t.TempDir()
	b := openOn(t, uitest.Plan(t, uitest.Orbit, 1), store)
	b.showTab(lessonsTab)
	b.typeKey(fyne.KeyPageDown)
	b.reach(task)
	b.typeKey(fyne.KeyPageDown)
	b.reach(next)
	b.typeKey(fyne.KeyPageDown)
	b.reach(prediction)
	b.typeKey(fyne.Key2)
	b.reach(task)
	b.typeKey(fyne.KeyPageDown)
	if b.reach(next); !strings.Contains(uitest.Text(b.course.Content), "You said “It moves up") {
		t.Errorf("the key 2 led to:\n%s", uitest.Text(b.course.Content))
	}
	b.typeKey(fyne.KeyPageUp)
	if b.reach(task); !strings.Contains(uitest.Text(b.course.Content), "Step 1 of") {
		t.Errorf("PageUp led to:\n%s", uitest.Text(b.course.Content))
	}
	b.Until(func() bool {
		b.typeKey(fyne.KeyPageDown)
		return strings.Contains(uitest.Text(b.course.Content), "Splitting: ADMM")
	})

	again := openOn(t, uitest.Plan(t, uitest.Orbit, 1), store)
	again.showTab(lessonsTab)
	if list := uitest.Text(again.course.Content); !strings.Contains(list, "its price  ✓") ||
		strings.Count(list, "✓") != 1 {
		t.Errorf("the next window lists:\n%s", list)
	}
}

func (b bench) typeKey(key fyne.KeyName) {
	b.window.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: key})
	b.Settle()
}

func TestPresentingKeepsOnlyTheSliderThatTheStepAsksFor(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 1)
	b.drop("mine.lesson", ownLesson)
	b.reach(task)
	b.typeKey(fyne.KeyF5)
	if kept := b.sidebar.Strip.Objects; !b.sidebar.IsFolded() || len(kept) != 1 ||
		kept[0] != b.sidebar.Control(engine.Beta) {
		t.Errorf("the strip keeps %v", kept)
	}
	if b.typeKey(fyne.KeyF5); b.sidebar.IsFolded() {
		t.Error("a second F5 does not bring the sidebar back")
	}
}

const ownLesson = `# Mine
## Cure
@open saddle-2d preset=orbit
@from 100
@do set beta=0.15
@until converged
@then It ends at {objective}.
@claim rho = 1
`

func TestADropNearTheMarkCountsAndAnotherRunIsNotExplainedAsThisOne(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 1)
	b.drop("mine.lesson", ownLesson)
	b.reach(task)
	b.SetSpeed(engine.Unlimited)
	b.Enter(b.box(engine.Rho), "2")
	b.Enter(b.box(engine.Beta), "0.6")
	if b.Settle().Iteration != 100 || b.course.Highlighted() != b.sidebar.Control(engine.Beta) {
		t.Fatalf("β = 0.6 led to:\n%s", uitest.Text(b.course.Content))
	}
	b.Enter(b.box(engine.Beta), "0.18")
	b.reach(next)
	text := uitest.Text(b.course.Content)
	if b.Settings().Get(engine.Beta) != 0.15 || !strings.Contains(text, "It ends at −14.5.") ||
		!strings.Contains(text, "It fails the check: rho = 1.") {
		t.Errorf("β = %g, with:\n%s", b.Settings().Get(engine.Beta), text)
	}
	b.press("Redo")
	b.reach(task)
	b.choose(scenarios.All()[0].Title)
	if b.reach(next) != strayed {
		t.Error("another scenario went unnoticed")
	}
}

func TestATypingTaskWaitsThroughOtherDrafts(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 1)
	b.drop("mine.lesson",
		"# Mine\n## Edit\n@open typed preset=valley\n@do type <= 1 -> <= 3\n@until converged\n@then Done.")
	b.reach(task)
	b.SetSpeed(engine.Unlimited)
	given := b.Experiment().Text
	retype := func(bound string) {
		draft := strings.Replace(given, " <= 1", bound, 1)
		b.typeText(draft)
		b.Until(func() bool { return b.Experiment().Text == draft })
		b.Settle()
	}
	if retype(" <= 13"); b.reach(task, next) != task {
		t.Fatalf("another draft led to:\n%s", uitest.Text(b.course.Content))
	}
	if retype("<=3"); b.reach(next) != next {
		t.Errorf("the right draft led to:\n%s", uitest.Text(b.course.Content))
	}
}

func TestTheManualsLessonPlays(t *testing.T) {
	manual, err := os.ReadFile("../docs/lessons.md")
	if err != nil {
		t.Fatal(err)
	}
	b := openLab(t, scenarios.Opening(), 1)
	_, text, _ := strings.Cut(string(manual), "```lesson")
	text, _, _ = strings.Cut(text, "```")
	path := b.WriteFile("example.lesson", text)
	example, err := lesson.Read(path)
	if err != nil || example.Steps[0].Task.Verb != lesson.Set {
		t.Fatalf("%+v, %v", example, err)
	}
	b.files.Open(path)
	b.playStep(example.Steps[0])
}

func TestEveryLessonFitsASmallProjector(t *testing.T) {
	folder, _ := fs.Sub(assets.Lessons, "lessons")
	all, _ := lesson.ReadAll(folder)
	b := openLab(t, uitest.Orbit, 1)
	b.showTab(lessonsTab)
	b.typeKey(fyne.KeyF5)
	defer b.typeKey(fyne.KeyF5)
	for _, one := range all {
		b.course.Begin(one)
		b.reach(prediction, task, next)
		if least := b.window.Content().MinSize(); least.Width > 1024 || least.Height > 740 {
			t.Errorf("%s needs %v", one.Title, least)
		}
	}
}
