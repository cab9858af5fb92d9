// Package maths cuts a formula, written in plain Unicode, into the pieces that are needed to typeset it: its sub- and
// superscripts, its letters, and the places between terms at which a line may break.
package maths

import (
	"slices"
	"strings"
	"unicode"
)

// A Level is how high a piece stands.
type Level int

// The levels.
const (
	Baseline Level = iota
	Subscript
	Superscript
)

// A Piece is some text at one level. A letter of the formula, or a setting, is a piece by itself.
type Piece struct {
	Text     string
	Level    Level
	IsLetter bool
	Key      string // of the setting that it stands for, if it does
}

// A Term is some pieces that no line break may part.
type Term struct {
	Pieces []Piece
	// Depth is that of the brackets in which it begins. A break is the worse the deeper it is.
	Depth int
}

var scripts = [...]struct{ written, meant []rune }{
	Subscript:   {[]rune("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₚᵥ⁎"), []rune("0123456789+−ijpv∗")},
	Superscript: {[]rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵀ"), []rune("0123456789+−T")},
}

func scriptOf(r rune) (Level, rune) {
	for level, script := range scripts {
		if i := slices.Index(script.written, r); i >= 0 {
			return Level(level), script.meant[i]
		}
	}
	return Baseline, r
}

func isLatin(r rune) bool { return r < unicode.MaxASCII && unicode.IsLetter(r) }

// isProse tells a word from a product of letters, such as Ax.
func isProse(word string) bool {
	return len(word) > 3 || len(word) > 1 && word == strings.ToLower(word) && word != "uv"
}

// leading returns the runes at the start that pass a test.
func leading(text []rune, test func(rune) bool) string {
	end := slices.IndexFunc(text, func(r rune) bool { return !test(r) })
	if end < 0 {
		end = len(text)
	}
	return string(text[:end])
}

// nextPiece returns the first piece of a formula, and how many runes it takes up.
func nextPiece(text []rune, before rune) (Piece, int) {
	level, meant := scriptOf(text[0])
	word := leading(text, isLatin)
	switch {
	case level != Baseline:
		return Piece{Text: string(meant), Level: level}, 1
	case text[0] == '∞' && before == '‖':
		return Piece{Text: "∞", Level: Subscript}, 1
	case text[0] == '_':
		name := leading(text[1:], func(r rune) bool { return isLatin(r) || unicode.Is(unicode.Greek, r) })
		if name == "" || !isLatin(text[1]) {
			name = string(text[1:min(len(text), 2)])
		}
		return Piece{Text: name, Level: Subscript}, 1 + len([]rune(name))
	case text[0] == '{' && slices.Contains(text, '}'):
		end := slices.Index(text, '}')
		return Piece{Key: string(text[1:end])}, end + 1
	case isProse(word), word == "L" && strings.HasPrefix(string(text), "L_ρ"): // which is no method's own L
		return Piece{Text: word}, len(word)
	}
	isLetter := isLatin(text[0]) && !unicode.IsDigit(before) ||
		unicode.Is(unicode.Greek, text[0]) && !strings.ContainsRune("ΣΔ", text[0])
	return Piece{Text: string(text[0]), IsLetter: isLetter}, 1
}

// clauseOpeners act as brackets that never close, so that a line breaks before them rather than inside their clause.
var clauseOpeners = []string{"subject", "with", "where"}

// Terms cuts a formula into terms. A key in braces stands for a setting, and _ begins a subscript. Whatever is
// between backquotes is taken as it stands.
func Terms(formula string) []Term {
	text, terms := []rune(formula), []Term{{}}
	depth, inNorm, isCode := 0, false, false
	for i, before := 0, ' '; i < len(text); before = text[i-1] {
		piece, length := nextPiece(text[i:], before)
		if text[i] == '`' {
			piece, length, isCode = Piece{}, 1, !isCode
		} else if isCode {
			piece, length = Piece{Text: string(text[i])}, 1
		}
		terms[len(terms)-1].add(piece)
		i += length
		switch {
		case piece.Text == "(", piece.Text == "‖" && !inNorm, slices.Contains(clauseOpeners, piece.Text):
			depth++
		case piece.Text == ")", piece.Text == "‖":
			depth--
		case piece.Text == " " && mayBreak(text[:i-1], text[i:]):
			terms = append(terms, Term{Depth: depth})
		}
		inNorm = inNorm != (piece.Text == "‖")
	}
	return terms
}

func (t *Term) add(piece Piece) {
	isPlain := func(p Piece) bool { return !p.IsLetter && p.Key == "" }
	if n := len(t.Pieces); n > 0 && isPlain(piece) && isPlain(t.Pieces[n-1]) && t.Pieces[n-1].Level == piece.Level {
		t.Pieces[n-1].Text += piece.Text
		return
	}
	t.Pieces = append(t.Pieces, piece)
}

// mayBreak allows a break before a sign, after a comma, and beside a word. An operator stays with what follows it.
func mayBreak(before, after []rune) bool {
	if len(before) == 0 || len(after) == 0 || strings.ContainsRune(" +−=←≤≥<>∈", before[len(before)-1]) {
		return false
	}
	fields := strings.Fields(string(before))
	last := []rune(fields[len(fields)-1])
	return strings.ContainsRune("+−-", after[0]) || strings.ContainsRune(",;:", last[len(last)-1]) ||
		isProse(leading(after, isLatin)) || isProse(string(last)) && leading(last, isLatin) == string(last)
}

// Words cuts a sentence into its words, and takes every character as it stands. A formula within it, such as ρ = 1,
// is broken only if it cannot fit on a row, and then before a sign.
func Words(sentence string) (terms []Term) {
	isSign := func(word string) bool {
		return len([]rune(word)) == 1 && strings.ContainsAny(word, "+−-=←≤≥<>×")
	}
	previous := ""
	for word := range strings.SplitAfterSeq(sentence, " ") {
		switch trimmed := strings.TrimSpace(word); {
		case isSign(previous):
			terms[len(terms)-1].Pieces[0].Text += word
		case isSign(trimmed):
			terms = append(terms, Term{Pieces: []Piece{{Text: word}}, Depth: 1})
		default:
			terms = append(terms, Term{Pieces: []Piece{{Text: word}}})
		}
		previous = strings.TrimSpace(word)
	}
	return terms
}
