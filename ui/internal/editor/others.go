package editor

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// This file is the list above the box: the user's texts that have been set aside, and then the examples.

func (e *Editor) listOthers() {
	var labels []string
	e.choices, e.others.PlaceHolder = nil, "Examples…"
	for i, text := range e.document.SetAside() {
		labels = append(labels, fmt.Sprintf("Your text %d: %s", i+1, gist(text.Text)))
		e.choices = append(e.choices, text.Resume)
		e.others.PlaceHolder = "Texts, examples…"
	}
	scenario := state.TypedScenario()
	for _, example := range scenario.Presets {
		labels = append(labels, example.Topic+": "+example.Title)
		e.choices = append(e.choices, func() { e.document.OpenPreset(scenario, example) })
	}
	widgets.ShowChoice(e.others, labels, "")
	e.others.Refresh()
}

func (e *Editor) onChosen(string) {
	choose := e.choices[e.others.SelectedIndex()]
	widgets.ShowChoice(e.others, e.others.Options, "")
	widgets.Unfocus(e.others)
	choose()
}

var objectiveLine = regexp.MustCompile(`(?im)^\s*m(in|ax)imi[sz]e\b(.*)`)

// gist returns the start of a text's objective, or else of the text.
func gist(text string) string {
	const most = 22
	objective := objectiveLine.FindStringSubmatch(text)
	if objective != nil {
		text = cmp.Or(strings.TrimSpace(objective[2]), text)
	}
	characters := []rune(strings.Join(strings.Fields(text), " "))
	if len(characters) > most {
		return string(characters[:most]) + "…"
	}
	return string(characters)
}
