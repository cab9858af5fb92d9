// Package syntax reads the text of a typed problem into a tree. It gives no name a meaning.
package syntax

import (
	"errors"
	"fmt"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"admmlab/scenarios/experiment"
)

// The limits on a text.
const (
	MaxLength  = 50_000 // characters
	MaxNesting = 50     // brackets within brackets
)

// A Position is a place in the text.
type Position = lexer.Position

// Fault returns an error that points at a place.
func Fault(at Position, format string, args ...any) error {
	cause := fmt.Sprintf(format, args...)
	return &experiment.TextError{Line: max(at.Line, 1), Column: max(at.Column, 1), Cause: cause}
}

// A Text is a whole problem.
type Text struct {
	Statements []*Statement `parser:"(@@ | Break | ';' | ',')*"`
}

// A Statement is a list of relations, after a keyword such as "minimise" or none.
type Statement struct {
	Pos       Position
	Keyword   string      `parser:"( @Keyword (Break | ':')*"`
	First     *Relation   `parser:"  @@?"`
	Unlabeled *Relation   `parser:"| @@ )"`
	Others    []*Relation `parser:"(',' Break* @@?)*"`
}

// A Relation is an expression, a chain of comparisons, or an expression with qualities such as "binary".
type Relation struct {
	Pos       Position
	EndPos    Position      // of what follows
	Left      *Range        `parser:"@@"`
	Links     []*Comparison `parser:"@@*"`
	Qualities []string      `parser:"@Quality*"`
}

// A Comparison is one link of a chain.
type Comparison struct {
	Pos      Position
	Operator string `parser:"@Comparison"`
	Right    *Range `parser:"@@"`
}

// A Range is a sum; or the numbers from one sum to another, perhaps with a step between the two.
type Range struct {
	Pos    Position
	EndPos Position
	From   *Sum   `parser:"@@"`
	To     []*Sum `parser:"(':' @@ (':' @@)?)?"`
}

// A Sum adds its terms. Each carries its own sign.
type Sum struct {
	Terms []*Product `parser:"@@ ((?= '+' | '-') @@)*"`
}

// A Product is worked out from left to right.
type Product struct {
	Pos    Position
	EndPos Position  // of what follows
	First  *Power    `parser:"@@"`
	Rest   []*Factor `parser:"@@*"`
}

// A Factor multiplies or divides what is before it.
type Factor struct {
	Pos      Position
	Operator string `parser:"@('*' | '/' | '.*' | './' | '\\\\')"`
	Power    *Power `parser:"@@"`
}

// A Power is an atom with its exponents and transposes, which bind more tightly than its signs.
type Power struct {
	Signs    []string  `parser:"@('+' | '-')*"`
	Base     *Atom     `parser:"@@"`
	Suffixes []*Suffix `parser:"@@*"`
}

// A Suffix is an exponent, or else a transpose.
type Suffix struct {
	Pos      Position
	Operator string   `parser:"( @('^' | '.^')"`
	Signs    []string `parser:"  @('+' | '-')*"`
	Exponent *Atom    `parser:"  @@ | Prime )"`
}

// An Atom is a number, an option such as 'fro', a name with any arguments, a group in brackets, a
// square root, or a matrix.
type Atom struct {
	Pos    Position
	Number string      `parser:"  @Number"`
	Option string      `parser:"| @Option"`
	Name   string      `parser:"| @Name"`
	Given  []*Relation `parser:"  ('(' @@ (',' @@)* ')')?"`
	Group  *Range      `parser:"| '(' @@ ')'"`
	Root   *Atom       `parser:"| '√' @@"`
	Rows   []*Row      `parser:"| '[' ';'* (@@ ';'*)+ ']'"`
	// Arguments are the left sides of those given. Only a method's functions take any that have more.
	Arguments []*Range
}

// A Row is one row of a matrix.
type Row struct {
	Pos     Position
	Entries []*Range `parser:"(@@ ','?)+"`
}

// The grammar needs no lookahead, so the parser never backtracks, and fails at the first token that does not fit.
var parser = sync.OnceValue(func() *participle.Parser[Text] {
	return participle.MustBuild[Text](participle.Lexer(words), participle.UseLookahead(0))
})

// Parse reads a text. Its error is an [experiment.TextError].
func Parse(text string) (*Text, error) {
	tokens, err := tokenise(text)
	if err != nil {
		return nil, err
	}
	stream, err := lexer.Upgrade(&replay{tokens})
	if err != nil {
		return nil, err
	}
	tree, err := parser().ParseFromLexer(stream)
	var failure participle.Error
	if errors.As(err, &failure) {
		return nil, unexpected(tokens, failure.Position())
	}
	if err == nil {
		tree.fillArguments()
	}
	return tree, err
}

// unexpected words a parser's failure by the token that it stopped at, and the one before.
func unexpected(tokens []lexer.Token, at Position) error {
	i := 0
	for i < len(tokens)-1 && tokens[i].Pos.Offset < at.Offset {
		i++
	}
	token := tokens[i]
	switch {
	case i == 0:
		return Fault(token.Pos, "a statement cannot begin with %q", token.Value)
	case token.EOF() || token.Type == lineBreak || token.Type == keyword:
		return Fault(tokens[i-1].Pos, "something is missing after %q", tokens[i-1].Value)
	case tokens[i-1].Type == lineBreak:
		return Fault(token.Pos, "a statement cannot begin with %q", token.Value)
	}
	return Fault(token.Pos, "%q cannot follow %q", token.Value, tokens[i-1].Value)
}

// replay hands tidied tokens to the parser. The last is the end of the text.
type replay struct{ tokens []lexer.Token }

func (r *replay) Next() (lexer.Token, error) {
	token := r.tokens[0]
	if len(r.tokens) > 1 {
		r.tokens = r.tokens[1:]
	}
	return token, nil
}
