package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

const (
	validText = "variable t\nminimise (t - 3)^2"
	halfText  = validText + " + abs("
)

type textBox interface {
	fyne.Focusable
	SetText(string)
	SelectedText() string
}

func (b bench) typeText(text string) { b.editor.Box().(textBox).SetText(text) }

func (b bench) awaitEditor() {
	b.Settle()
	b.Until(func() bool { return !b.editor.IsBusy() })
	b.Settle()
}

// typed returns what the box itself shows.
func (b bench) typed() string {
	b.awaitEditor()
	box := b.editor.Box().(textBox)
	box.(fyne.Shortcutable).TypedShortcut(&fyne.ShortcutSelectAll{})
	return box.SelectedText()
}

// typeInto leaves a valid text running, and then another in the editor.
func typeInto(t *testing.T, folder, text string) bench {
	b := openOn(t, uitest.Plan(t, scenarios.Setup{Scenario: "typed"}, 1), folder)
	for _, text := range []string{validText, text} {
		b.typeText(text)
		b.awaitEditor()
	}
	return b
}

func (b bench) pickText(prefix string) {
	list := uitest.All[*widget.Select](b.editor.Content)[0]
	list.SetSelectedIndex(slices.IndexFunc(list.Options, func(o string) bool { return strings.HasPrefix(o, prefix) }))
}

func (b bench) beginLesson(content string) {
	own, err := lesson.Read(b.WriteFile("own.lesson", content))
	if err != nil {
		b.T.Fatal(err)
	}
	b.BeginLesson(own)
}

// replacements are the ways in which something else takes the editor's place.
var replacements = map[string]func(b bench){
	"a scenario": func(b bench) { b.choose("Saddle in the plane") },
	"an example": func(b bench) {
		example := state.TypedScenario().Presets[1]
		b.pickText(example.Topic + ": " + example.Title)
	},
	"a problem": func(b bench) { b.drop("other.problem", "variable y\nminimise y^2") },
	"a bad one": func(b bench) { b.drop("other.problem", "variable y\nminimise (") },
	"a lesson":  func(b bench) { b.beginLesson(ownLesson) },
	"an experiment": func(b bench) {
		b.files.Open("../scenarios/labfile/testdata/format2/typed-parcel.toml")
	},
}

func TestWhateverReplacesATextUndoBringsItBack(t *testing.T) {
	for name, replace := range replacements {
		for _, text := range []string{halfText, validText} {
			b := typeInto(t, t.TempDir(), text)
			b.window.Canvas().Focus(b.editor.Box().(textBox))
			replace(b)
			replaced := b.typed()
			b.choose("Undo the last change")
			if got := b.typed(); got != text || replaced == text || b.Experiment().Text != validText {
				t.Errorf("after %s, which showed %q: %q", name, replaced, got)
			}
			b.choose("Redo it")
			if got := b.typed(); got != replaced || len(b.UnsavedAside()) != 1 {
				t.Errorf("after %s, redo gives %q, with %v set aside", name, got, b.UnsavedAside())
			}
		}
	}
}

func TestAReplacedTextIsKeptForTheNextWindow(t *testing.T) {
	for name, replace := range replacements {
		store := t.TempDir()
		b := typeInto(t, store, halfText)
		replace(b)
		b.awaitEditor()
		b.autosave.Close()

		later := openOn(t, uitest.Plan(t, scenarios.Opening(), 1), store)
		later.press("Reopen last time's")
		if later.awaitEditor(); later.editor.IsOpen() {
			later.pickText("Your text 1: (t - 3)^2")
		} else {
			later.choose("Type a problem")
		}
		if got := later.typed(); got != halfText || !later.HasUnsavedText() {
			t.Errorf("after %s: %q", name, got)
		}
	}
}

func TestATextAndItsSlidersWaitWhileAnotherScenarioIsOnShow(t *testing.T) {
	for _, text := range []string{halfText, validText} {
		b := typeInto(t, t.TempDir(), text)
		b.Change(engine.Beta, 0.7)
		b.OpenSolver(b.Experiment().Scenario.Solvers[1])
		b.Settle()
		b.Change(engine.Beta, 0.6)
		for _, scenario := range []string{"Saddle in the plane", "Three blocks diverge", "Type a problem"} {
			b.choose(scenario)
			b.Settle()
		}
		if got := b.typed(); got != text || b.Settings().Get(engine.Beta) != 0.6 {
			t.Errorf("%q, with %v", got, b.Settings().Assignments())
		}
	}
}

func (b bench) saveAs(path string) {
	_, _, _, name := b.saveDialog()
	name.SetText(path)
	b.press("Save")
	b.Settle()
}

func TestSaveWritesTheTextAsItStandsAndRemembersItsFile(t *testing.T) {
	for _, name := range []string{"mine.toml", "mine.problem"} {
		b, path := typeInto(t, t.TempDir(), validText), filepath.Join(t.TempDir(), name)
		b.choose("Save")
		b.saveAs(path)

		later := openLab(t, scenarios.Opening(), 1)
		later.files.Open(path)
		later.awaitEditor()
		for _, edit := range []string{validText + " + 1", halfText} {
			later.typeText(edit)
			later.awaitEditor()
		}
		later.choose("Save")
		if later.Settle(); later.overlay() != nil || later.HasUnsavedText() {
			t.Fatalf("%s was forgotten", name)
		}
		b.files.Open(path)
		if got := b.typed(); got != halfText {
			t.Errorf("%s holds %q", name, got)
		}
		if content, _ := os.ReadFile(path); name == "mine.problem" && string(content) != halfText {
			t.Errorf("%s is %q", name, content)
		}
	}
}

func TestQuittingAsksAboutATextUntilItIsSaved(t *testing.T) {
	b, path := typeInto(t, t.TempDir(), halfText), filepath.Join(t.TempDir(), "mine.toml")
	b.choose("Saddle in the plane")
	b.Settle()
	for _, answer := range []string{"Cancel", "Show the text", "Save"} {
		b.choose("Quit")
		b.Settle()
		b.press(answer)
	}
	_, _, _, name := b.saveDialog()
	name.SetText(path)
	test.Tap(uitest.Button(b.overlay(), "Save"))
	b.Until(func() bool { return b.closed })
	if file, err := labfile.Read(path); err != nil || file.Draft.Text != halfText || file.Text != validText {
		t.Errorf("%+v, %v", file, err)
	}
}

func TestTheFileChooserHoldsTheShortcutsUntilItIsEscaped(t *testing.T) {
	b := openLab(t, uitest.Orbit, 20)
	for _, label := range []string{"Open data, an experiment or a lesson…", "Reset", "Open a folder of frames…"} {
		b.choose(label)
	}
	b.typedKey(&fyne.KeyEvent{Name: fyne.KeySpace})
	if b.Settle().Iteration != 20 || b.IsPlaying() || len(b.window.Canvas().Overlays().List()) != 1 {
		t.Errorf("at iteration %d, under %d dialogs", b.Frame().Iteration, len(b.window.Canvas().Overlays().List()))
	}
	if b.typedKey(&fyne.KeyEvent{Name: fyne.KeyEscape}); b.overlay() != nil {
		t.Error("Escape leaves it open")
	}
}

func TestAReplayThatEndsElsewhereShowsTheSavedAnswer(t *testing.T) {
	b := openLab(t, uitest.Orbit, 30)
	file := b.Contents().File()
	for _, c := range []struct {
		factor float64
		said   bool
	}{{1 + 1e-10, false}, {1.08, true}} {
		edited := *file
		edited.Objective *= c.factor
		b.OpenFile(&edited, "")
		b.Settle()
		said := b.overlay() != nil && strings.Contains(uitest.Text(b.overlay()), "The saved answer, at iteration 30")
		if said != c.said {
			t.Errorf("with the objective times %g, it is said: %v", c.factor, said)
		}
	}
}
