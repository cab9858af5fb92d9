package syntax

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// A layout writes out what spaces and line ends imply, so that the grammar need not see them: the * of "2x", the
// commas of "[1 -2]", the norm of "‖x‖", and which lines go on.
type layout struct {
	tokens   []lexer.Token
	open     []bracket
	ahead    []word // the words after the present one
	within   string // the keyword of the present statement
	isInLoop bool
}

// A bracket is one that has been opened, with the word that will close it.
type bracket struct {
	lexer.Token
	closer   string
	isMatrix bool
}

func tokenise(text string) ([]lexer.Token, error) {
	scanned, err := scan(text)
	if err != nil {
		return nil, err
	}
	var l layout
	for i, w := range scanned {
		l.ahead = scanned[i+1:]
		if err := l.take(w); err != nil {
			return nil, err
		}
		if len(l.open) > MaxNesting {
			return nil, Fault(w.Pos, "brackets are nested more than %d deep", MaxNesting)
		}
	}
	return l.tokens, nil
}

func (l *layout) take(w word) error {
	if plain, known := keywords[strings.ToLower(w.Value)]; known && l.mayBeKeyword(w) {
		w.Type, w.Value = keyword, plain
	} else if l.isOfAMethod(w) {
		w.Type, l.isInLoop = keyword, w.Value == Repeat
	}
	switch {
	case w.EOF() || w.Type == keyword:
		if len(l.open) > 0 {
			return Fault(l.innermost().Pos, "this %q is never closed", l.innermost().Value)
		}
		l.tokens, l.within = append(l.tokens, w.Token), w.Value
	case w.Type == lineBreak:
		l.endLine(w)
	case w.Type == bars:
		l.takeBars(w)
	case w.Value == "(" || w.Value == "[":
		l.openBracket(w)
	case w.Value == ")" || w.Value == "]":
		return l.closeBracket(w)
	default:
		return l.takePlain(w)
	}
	return nil
}

// mayBeKeyword leaves the short spellings to be names, as in "max(a, b)", except where a statement begins.
func (l *layout) mayBeKeyword(w word) bool {
	begins := len(l.tokens) == 0 || l.last().Type == lineBreak || l.last().Value == ";"
	return len(w.Value) > len("min") || begins && (l.ahead[0].spaced || l.ahead[0].Value != "(")
}

func (l *layout) takePlain(w word) error {
	if w.Type == number && l.last().Type == number && !l.innermost().isMatrix {
		return Fault(w.Pos, "an operator is missing between these two numbers")
	}
	if w.Value == "√" && l.last().Value == "√" {
		return Fault(w.Pos, "a root of a root needs brackets")
	}
	isSigned := (w.Value == "-" || w.Value == "+") && l.innermost().isMatrix && w.spaced && !l.ahead[0].spaced
	if w.Type == number || w.Type == name || w.Value == "√" || isSigned {
		l.beginOperand(w)
	}
	l.tokens = append(l.tokens, w.Token)
	return nil
}

// beginOperand puts what is implied between one operand and the next.
func (l *layout) beginOperand(w word) {
	switch {
	case !l.followsOperand():
	case l.innermost().isMatrix && w.spaced, (l.within == Variable || l.within == Blocks) && len(l.open) == 0:
		l.add(sign, ",", w)
	default:
		l.add(sign, "*", w)
	}
}

func (l *layout) openBracket(w word) {
	b := bracket{Token: w.Token, closer: ")"}
	isCall := l.last().Type == name && !(w.spaced && (l.innermost().isMatrix || w.Value == "["))
	if w.Value == "[" {
		b.closer, b.isMatrix = "]", !isCall
	}
	if isCall {
		w.Value = "("
	} else {
		l.beginOperand(w)
	}
	l.tokens, l.open = append(l.tokens, w.Token), append(l.open, b)
}

func (l *layout) closeBracket(w word) error {
	b := l.innermost()
	if len(l.open) == 0 {
		return Fault(w.Pos, "this %q closes nothing", w.Value)
	}
	if b.closer != w.Value {
		return Fault(w.Pos, "this %q does not match the %q at line %d, column %d",
			w.Value, b.Value, b.Pos.Line, b.Pos.Column)
	}
	if !b.isMatrix {
		w.Value = ")"
	}
	l.tokens, l.open = append(l.tokens, w.Token), l.open[:len(l.open)-1]
	return nil
}

// takeBars makes |a| into abs(a), and ‖a‖₁ into norm(a, 1).
func (l *layout) takeBars(w word) {
	bar := strings.TrimRight(w.Value, "_012₀₁₂")
	if l.innermost().closer == bar && l.followsOperand() {
		if order := strings.TrimPrefix(w.Value[len(bar):], "_"); order != "" {
			l.add(sign, ",", w)
			l.add(number, plainDigits.Replace(order), w)
		}
		l.add(sign, ")", w)
		l.open = l.open[:len(l.open)-1]
		return
	}
	l.beginOperand(w)
	function := "norm"
	if bar == "|" {
		function = "abs"
	}
	l.add(name, function, w)
	l.add(sign, "(", w)
	l.open = append(l.open, bracket{Token: w.Token, closer: bar})
}

func (l *layout) endLine(w word) {
	last := l.last()
	isUnfinished := last.Type == comparison || last.Type == sign && strings.ContainsAny(last.Value, `+-*/^\`)
	switch {
	case isUnfinished:
	case l.innermost().isMatrix:
		l.add(sign, ";", w)
	case len(l.open) == 0 && !(l.followsOperand() && l.nextLineGoesOn()):
		l.tokens = append(l.tokens, w.Token)
		if last.Type != keyword && last.Value != "," {
			l.within = ""
		}
	}
}

// nextLineGoesOn reports whether the next line begins with a sign, and is not a constraint of its own.
func (l *layout) nextLineGoesOn() bool {
	end := slices.IndexFunc(l.ahead, func(w word) bool { return w.Type == lineBreak || w.Type == keyword || w.EOF() })
	line := l.ahead[:end]
	isComparison := func(w word) bool { return w.Type == comparison }
	return len(line) > 0 && (line[0].Value == "+" || line[0].Value == "-") &&
		!(slices.ContainsFunc(line, isComparison) && l.isComplete())
}

// isComplete reports whether the statement so far has a keyword of its own to make sense of it, or a comparison.
func (l *layout) isComplete() bool {
	for _, token := range slices.Backward(l.tokens) {
		if token.Type == lineBreak || token.Type == comparison || token.Type == quality {
			return token.Type != lineBreak || l.within != "" && l.within != SubjectTo
		}
		if token.Type == keyword {
			return token.Value != SubjectTo
		}
	}
	return false
}

func (l *layout) followsOperand() bool {
	last := l.last()
	return last.Type == number || last.Type == name || last.Type == prime || last.Value == ")" || last.Value == "]"
}

func (l *layout) add(kind lexer.TokenType, value string, at word) {
	l.tokens = append(l.tokens, made(kind, value, at.Pos))
}

func (l *layout) last() (token lexer.Token) {
	if len(l.tokens) > 0 {
		token = l.tokens[len(l.tokens)-1]
	}
	return token
}

func (l *layout) innermost() (b bracket) {
	if len(l.open) > 0 {
		b = l.open[len(l.open)-1]
	}
	return b
}
