package syntax

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// Doubt words a warning about a place whose writer probably meant something else.
func Doubt(at Position, format string, args ...any) string {
	return fmt.Sprintf("line %d: ", at.Line) + fmt.Sprintf(format, args...)
}

var (
	scientific = regexp.MustCompile(`^([\d.]+)([eE])([-+−]?)(\d+)`)
	// arithmetic matches a comment that reads on as a sum would.
	arithmetic = regexp.MustCompile(`^%\s*($|[*/·×)])`)
)

// Doubts returns those about the words of a text that has been parsed. isTaken says which names the
// text gives a meaning.
func Doubts(text string, isTaken func(name string) bool) (doubts []string) {
	source, _ := words.LexString("", Normalised(text))
	tokens, _ := lexer.ConsumeAll(source)
	for i, token := range tokens {
		if token.Type != number {
			continue
		}
		next := tokens[i+1] // the last token is the end of the text
		if digits, rest := asProduct(token.Value, isTaken); rest != "" {
			doubts = append(doubts,
				Doubt(token.Pos, "%s%s is read as one number; for a product, write %[1]s*%[2]s", digits, rest))
		}
		if strings.HasPrefix(next.Value, "%") || next.Type == space && arithmetic.MatchString(tokens[i+2].Value) {
			doubts = append(doubts, Doubt(token.Pos,
				"%% begins a comment, so the line ends at %s; for a percentage, write %[1]s/100", token.Value))
		}
		if token.Value == "1" && i > 0 && strings.HasSuffix(tokens[i-1].Value, "^") && next.Value == "/" {
			doubts = append(doubts,
				Doubt(token.Pos, "only the 1 is the exponent; for a root, write ^(1/%s)", tokens[i+2].Value))
		}
	}
	return doubts
}

// asProduct splits a number such as 2e+1 before its e, if that may be a name. Nobody writes 1e for e.
func asProduct(number string, isTaken func(name string) bool) (digits, rest string) {
	parts := scientific.FindStringSubmatch(number)
	if parts == nil || parts[1] == "1" {
		return "", ""
	}
	name := parts[2]
	if parts[3] == "" {
		name += parts[4]
	}
	if !isTaken(name) {
		return "", ""
	}
	return parts[1], parts[0][len(parts[1]):]
}
