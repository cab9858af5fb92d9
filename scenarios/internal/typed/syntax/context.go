package syntax

import "slices"

// This file reads the words that mean something only in places where nothing else could stand. Elsewhere they are
// transposes, ranges and names like any other.

// withOptions makes one word of 'fro' or [], or a name of a colon, where that is a whole argument.
func withOptions(scanned []word) (words []word) {
	for i := 0; i < len(scanned); i++ {
		w, rest := scanned[i], scanned[i+1:]
		switch {
		case i == 0 || len(rest) < 2 || scanned[i-1].Value != "," && scanned[i-1].Value != "(":
		case w.Type == prime && rest[0].Type == name && rest[1].Type == prime:
			w.Type, w.Value, i = option, rest[0].Value, i+2
		case w.Value == "[" && rest[0].Value == "]":
			w.Type, w.Value, i = option, Empty, i+1
		case w.Value == All && (rest[0].Value == "," || rest[0].Value == ")"):
			w.Type = name
		}
		words = append(words, w)
	}
	return words
}

// withQualities takes symmetric and semidefinite for qualities, if the text has them only at the ends of relations.
func withQualities(words []word) []word {
	for _, candidate := range []string{Semidefinite, Symmetric} {
		var places []int
		for i, w := range words {
			if w.Type == name && w.Value == candidate && words[i+1].Value != "(" {
				places = append(places, i)
			}
		}
		if !slices.ContainsFunc(places, func(i int) bool { return !couldBeQuality(words, i) }) {
			for _, i := range places {
				words[i].Type = quality
			}
		}
	}
	return words
}

func couldBeQuality(words []word, i int) bool {
	if i < 2 {
		return false
	}
	last, next := words[i-1], words[i+1]
	follows := last.Type == name && keywords[last.Value] == "" || last.Type == quality || last.Type == prime ||
		last.Value == ")" || last.Value == "]"
	return follows && (next.EOF() || next.Type == lineBreak || next.Type == quality || next.Type == keyword ||
		slices.Contains([]string{",", ";", Symmetric, Semidefinite}, next.Value) ||
		next.Value == ")" && slices.ContainsFunc(words, func(w word) bool { return w.Value == Repeat }))
}

// isOfAMethod reports whether a word is blocks, repeat or end, on a line that could mean nothing else.
func (l *layout) isOfAMethod(w word) bool {
	if w.Type != name || w.Value != Blocks && w.Value != Repeat && w.Value != End || !l.beginsAStatement() {
		return false
	}
	length := slices.IndexFunc(l.ahead, func(w word) bool { return w.Type == lineBreak || w.Value == ";" || w.EOF() })
	line, after := l.ahead[:length], l.ahead[length+1:]
	if len(after) > 0 && (after[0].Value == "+" || after[0].Value == "-") && !l.isInLoop { // the line may go on
		return false
	}
	if w.Value != Blocks {
		return length == 0 && (w.Value == Repeat || l.isInLoop)
	}
	return isListOfNames(line)
}

func isListOfNames(line []word) bool {
	return len(line) > 0 && line[0].spaced && !slices.ContainsFunc(line, func(w word) bool {
		return w.Type != name && !slices.Contains([]string{",", "[", "]"}, w.Value)
	})
}

// beginsAStatement reports whether the last one is complete.
func (l *layout) beginsAStatement() bool {
	if len(l.open) > 0 || len(l.tokens) > 0 && l.last().Type != lineBreak && l.last().Value != ";" {
		return false
	}
	for _, token := range slices.Backward(l.tokens) {
		if token.Type != lineBreak {
			return token.Value != "," && (token.Type != keyword || token.Value == Repeat || token.Value == End)
		}
	}
	return true
}
