package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// The keywords, as a [Statement] holds them however they were spelt.
const (
	Variable  = "variable"
	Start     = "start"
	Minimise  = "minimise"
	Maximise  = "maximise"
	SubjectTo = "subject to"
	Where     = "where"
	Blocks    = "blocks"
	Repeat    = "repeat"
	End       = "end"
)

// The qualities that a [Relation] may end with.
const (
	Binary       = "binary"
	Integer      = "integer"
	Nonnegative  = "nonnegative"
	Symmetric    = "symmetric"
	Semidefinite = "semidefinite"
)

// All is the name that stands for a colon by itself, as in X(:, 1). Empty is the option that stands for [].
const All, Empty = ":", "[]"

var words = lexer.MustSimple([]lexer.SimpleRule{
	{Name: "Space", Pattern: `[\t\p{Zs}\x{200B}\x{FEFF}]+|(?:#|%|//)[^\n]*|(?:\.\.\.|…|\\)[ \t]*(?:[#%][^\n]*)?\n`},
	{Name: "Break", Pattern: `\n`},
	{Name: "Keyword", Pattern: `(?i:subject[ \t_]*to\b|such[ \t]+that\b|s\.[ ]?t\b\.?)`},
	{Name: "Number", Pattern: `(?:\d+\.\d+|\.\d+|\d+)(?:[eE][-+−]?\d+)?(?:\.[*/^]?)?|[½¼¾]`},
	{Name: "Name", Pattern: `[πγ∞]|[^\PLᵀπγ](?:[^\PLᵀπγ]|[\d_])*[₀-₉]*`},
	{Name: "Comparison", Pattern: `<=|>=|==|=<|=>|:=|!=|~=|[=<>≤≥⩽⩾≦≧≠]`},
	{Name: "Prime", Pattern: `\.?['’′ᵀ]|\^T\b`},
	{Name: "Raised", Pattern: `⁻?[⁰¹²³⁴-⁹]+`},
	{Name: "Bars", Pattern: `(?:‖|\|\|)(?:_[012]|[₀₁₂])?|\|`},
	{Name: "Quality", Pattern: `∈ *\{ *0 *, *1 *\}`},
	{Name: "Sign", Pattern: `\*\*|\.[*/^]|[-+*/\\^()\[\],;:√−–—·⋅×∗÷]`},
	{Name: "Option", Pattern: `["“‘]\pL+["”’]`},
	{Name: "Other", Pattern: `.`},
})

var (
	space      = words.Symbols()["Space"]
	lineBreak  = words.Symbols()["Break"]
	keyword    = words.Symbols()["Keyword"]
	number     = words.Symbols()["Number"]
	name       = words.Symbols()["Name"]
	comparison = words.Symbols()["Comparison"]
	prime      = words.Symbols()["Prime"]
	raised     = words.Symbols()["Raised"]
	bars       = words.Symbols()["Bars"]
	quality    = words.Symbols()["Quality"]
	sign       = words.Symbols()["Sign"]
	option     = words.Symbols()["Option"]
	other      = words.Symbols()["Other"]
)

var keywords = map[string]string{
	"variable": Variable, "variables": Variable, "var": Variable, "start": Start, "st": SubjectTo, "where": Where,
	"minimise": Minimise, "minimize": Minimise, "min": Minimise,
	"maximise": Maximise, "maximize": Maximise, "max": Maximise,
}

var spellings = map[string]string{
	"−": "-", "–": "-", "—": "-", "·": "*", "⋅": "*", "×": "*", "∗": "*", "÷": "/", "**": "^",
	"≤": "<=", "⩽": "<=", "≦": "<=", "=<": "<=", "≥": ">=", "⩾": ">=", "≧": ">=", "=>": ">=", "==": "=", ":=": "=",
	"γ": "gamma", "π": "pi", "∞": "inf", "Inf": "inf", "½": "0.5", "¼": "0.25", "¾": "0.75",
}

var plainDigits = strings.NewReplacer(strings.Fields(
	"⁰ 0 ¹ 1 ² 2 ³ 3 ⁴ 4 ⁵ 5 ⁶ 6 ⁷ 7 ⁸ 8 ⁹ 9 ⁻ - − - ₀ 0 ₁ 1 ₂ 2 ₃ 3 ₄ 4 ₅ 5 ₆ 6 ₇ 7 ₈ 8 ₉ 9")...)

// A word is a token, with whether a space comes before it.
type word struct {
	lexer.Token
	spaced bool
}

// Normalised returns a text without a byte order mark, and with one kind of line end.
func Normalised(text string) string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, "\uFEFF"))
}

// scan returns the words of a text, each in its plain spelling. The last is the end of the text.
func scan(text string) ([]word, error) {
	if utf8.RuneCountInString(text) > MaxLength {
		return nil, Fault(Position{}, "the text is longer than %d characters; give large arrays as data", MaxLength)
	}
	source, err := words.LexString("", Normalised(text))
	if err != nil {
		return nil, err
	}
	tokens, err := lexer.ConsumeAll(source)
	var scanned []word
	for i, token := range tokens {
		if token.Type == other {
			return nil, Fault(token.Pos, "the character %q has no meaning here", token.Value)
		}
		if token.Type != space {
			scanned = append(scanned, respelt(word{token, i > 0 && tokens[i-1].Type == space})...)
		}
	}
	return withQualities(withOptions(scanned)), err
}

func respelt(w word) []word {
	if plain, known := spellings[w.Value]; known {
		w.Value = plain
	}
	switch w.Type {
	case keyword:
		w.Value = SubjectTo
	case quality:
		w.Value = Binary
	case option:
		w.Value = strings.Trim(w.Value, `"“”‘’`)
	case name:
		w.Value = plainDigits.Replace(w.Value)
		if w.Value == Binary || w.Value == Nonnegative || w.Value == Integer {
			w.Type = quality
		}
	case raised:
		return []word{{Token: made(sign, "^", w.Pos)}, {Token: made(number, plainDigits.Replace(w.Value), w.Pos)}}
	case number:
		return splitNumber(w)
	}
	return []word{w}
}

// splitNumber parts a number from an operator after it, so that the dot of "2.*x" is the operator's.
func splitNumber(w word) []word {
	digits := strings.TrimRight(w.Value, ".*/^")
	operator, at := w.Value[len(digits):], w.Pos
	at.Advance(digits)
	w.Value = plainDigits.Replace(digits)
	if operator == "" || operator == "." {
		return []word{w}
	}
	return []word{w, {Token: made(sign, operator, at)}}
}

func made(kind lexer.TokenType, value string, at Position) lexer.Token {
	return lexer.Token{Type: kind, Value: value, Pos: at}
}
