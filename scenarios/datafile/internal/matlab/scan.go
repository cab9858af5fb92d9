package matlab

import (
	"regexp"
	"strings"
)

type kind int

const (
	symbol kind = iota
	number
	name
	text
	finish // of the file
)

type token struct {
	kind
	text   string
	line   int
	spaced bool // there is white space before it, which inside brackets can separate entries
}

// A scanner yields tokens. It drops comments and joins continued lines.
type scanner struct {
	rest string
	line int
	last token
}

var (
	numberPattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eEdD][-+]?\d+)?`)
	namePattern   = regexp.MustCompile(`^[A-Za-z]\w*`)
	textPattern   = regexp.MustCompile(`^('([^'\n]|'')*'|"([^"\n]|"")*")`)
	symbolPattern = regexp.MustCompile(`^(\.[*/^]|(?s).)`)
)

func (s *scanner) next() token {
	t := token{spaced: s.skipSpace(), line: s.line}
	followsValue := !t.spaced &&
		(s.last.kind == name || s.last.kind == number || s.last.text == ")" || s.last.text == "]")
	t.kind, t.text = s.match(followsValue)
	s.rest, s.last = s.rest[len(t.text):], t
	if t.text == "\n" {
		s.line++
	}
	return t
}

// match returns the token that the rest begins with. After a value, ' transposes.
func (s *scanner) match(followsValue bool) (kind, string) {
	if found := numberPattern.FindString(s.rest); found != "" {
		if rest := s.rest[len(found):]; rest != "" && strings.Contains("*/^.", rest[:1]) {
			found = strings.TrimSuffix(found, ".") // the point begins an operator, or a continuation
		}
		return number, found
	}
	if found := namePattern.FindString(s.rest); found != "" {
		return name, found
	}
	if found := textPattern.FindString(s.rest); found != "" && !followsValue {
		return text, found
	}
	if found := symbolPattern.FindString(s.rest); found != "" {
		return symbol, found
	}
	return finish, ""
}

func (s *scanner) skipSpace() (skipped bool) {
	for before := len(s.rest); ; {
		s.rest = strings.TrimLeft(s.rest, " \t\u00a0")
		switch {
		case strings.HasPrefix(s.rest, "..."):
			s.skipLine()
		case strings.HasPrefix(s.rest, "%"):
			s.skipComment()
		default:
			return len(s.rest) < before
		}
	}
}

func (s *scanner) skipLine() {
	_, s.rest, _ = strings.Cut(s.rest, "\n")
	s.line++
}

// skipComment stops before the end of the comment's last line. %{ and %}, each alone on a line, enclose a block.
func (s *scanner) skipComment() {
	startsLine := s.last.text == "\n" || s.last.text == ""
	for depth := 0; s.rest != ""; s.skipLine() {
		line, _, _ := strings.Cut(s.rest, "\n")
		if trimmed := strings.TrimSpace(line); trimmed == "%{" && startsLine {
			depth++
		} else if trimmed == "%}" && depth > 0 {
			depth--
		}
		if depth == 0 {
			s.rest = s.rest[len(line):]
			return
		}
	}
}
