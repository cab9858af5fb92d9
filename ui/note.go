package ui

import (
	"cmp"
	"regexp"

	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
)

// note is the text under the sliders: why a value was refused, or else the hint
// of whatever the pointer is over, or else the story of the run. It has a fixed
// place, so that no message ever moves a slider from under the pointer.
type note struct {
	text
	story, news, hint, refusal string
	pointedAt                  string // the key of the slider that the hint is of, if any
}

func newNote() *note { return &note{text: newParagraph(colorMuted)} }

func (n *note) showStory(story string) {
	n.story, n.news, n.refusal = story, "", ""
	n.update()
}

// showNews says that something has been done, until the next hint.
func (n *note) showNews(news string) {
	n.news, n.hint, n.refusal = news, "", ""
	n.update()
}

func (n *note) showHint(hint string) { n.showHintOf("", hint) }

func (n *note) showHintOf(key, hint string) {
	if n.hint, n.pointedAt = hint, key; hint == "" {
		n.pointedAt = ""
	} else {
		n.news = ""
	}
	n.update()
}

// showRefusal shows an error until it is called again with nil.
func (n *note) showRefusal(err error) {
	if n.refusal = ""; err != nil {
		n.refusal = inWords(err)
	}
	n.update()
}

func (n *note) update() {
	if n.refusal != "" {
		n.setIn(theme.ColorNameError, n.refusal)
	} else {
		n.setIn(colorMuted, cmp.Or(n.hint, n.news, n.story))
	}
}

var (
	sharedKey = regexp.MustCompile(`\b(rho|alpha|beta|mu|gamma)\b`)
	symbols   = map[string]string{engine.Rho: "ρ", engine.Alpha: "α", engine.Beta: "β", engine.Mu: "μ", engine.Gamma: "γ"}
)

// inWords returns an error as a sentence, with the five shared keys as the sliders show them.
func inWords(err error) string {
	return sharedKey.ReplaceAllStringFunc(err.Error(), func(key string) string { return symbols[key] }) + "."
}
