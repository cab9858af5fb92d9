package state

import (
	"cmp"
	"regexp"

	"admmlab/engine"
)

// A Note is what the window has to say under the sliders: why a value was refused, or else the hint of whatever
// the pointer is over, or else some news, or else the story of the run.
type Note struct {
	story, news, hint, refusal string
	pointedAt                  string
}

// Text returns the words to show, and whether they are a refusal.
func (n *Note) Text() (words string, refused bool) {
	return cmp.Or(n.refusal, n.hint, n.news, n.story), n.refusal != ""
}

// PointedAt returns the key of the slider whose hint is on show, if any.
func (n *Note) PointedAt() string { return n.pointedAt }

func (n *Note) tell(story string) { n.story, n.news, n.refusal = story, "", "" }

// Announce says that something has been done, until the next hint.
func (n *Note) Announce(news string) { n.news, n.hint, n.refusal = news, "", "" }

// Hint shows a hint until it is called again with "".
func (n *Note) Hint(hint string) { n.HintAt("", hint) }

// HintAt is Hint for the slider of a key.
func (n *Note) HintAt(key, hint string) {
	n.hint, n.pointedAt = hint, ""
	if hint != "" {
		n.news, n.pointedAt = "", key
	}
}

// Refuse shows an error until it is called again with nil.
func (n *Note) Refuse(err error) {
	n.refusal = ""
	if err != nil {
		n.refusal = InWords(err)
	}
}

// Symbols are those of the five keys that every solver shares.
var Symbols = map[string]string{engine.Rho: "ρ", engine.Alpha: "α", engine.Beta: "β", engine.Mu: "μ", engine.Gamma: "γ"}

var sharedKey = regexp.MustCompile(`\b(rho|alpha|beta|mu|gamma)\b`)

// InWords returns an error as a sentence, with the five shared keys as the sliders show them.
func InWords(err error) string {
	return sharedKey.ReplaceAllStringFunc(err.Error(), func(key string) string { return Symbols[key] }) + "."
}
