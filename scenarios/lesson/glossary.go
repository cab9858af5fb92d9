package lesson

import (
	"regexp"
	"slices"
	"strings"
)

// A Term is an entry of the glossary.
type Term struct {
	Names   []string // the first few are its heading
	Meaning string
	mention *regexp.Regexp
}

// A Glossary is in the order of its file.
type Glossary []Term

// ParseGlossary takes paragraphs, each a line of names between commas and then the meaning.
func ParseGlossary(text string) (g Glossary) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(strings.ReplaceAll(text, "\r", "")), "\n\n") {
		names, meaning, _ := strings.Cut(paragraph, "\n")
		mention := `(?i)(^|\PL)(` + strings.ReplaceAll(regexp.QuoteMeta(names), ", ", "|") + `)s?($|\PL)`
		oneLine := strings.Join(strings.Fields(meaning), " ")
		g = append(g, Term{strings.Split(names, ", "), oneLine, regexp.MustCompile(mention)})
	}
	return g
}

// In returns the terms that a text mentions.
func (g Glossary) In(text string) Glossary {
	return slices.DeleteFunc(slices.Clone(g), func(t Term) bool { return !t.mention.MatchString(text) })
}

// MentionIn returns the name by which a text mentions the term. The text must do so.
func (t Term) MentionIn(text string) string { return t.mention.FindStringSubmatch(text)[2] }

// Search returns the terms that a query names, or else those that have it anywhere.
func (g Glossary) Search(query string) Glossary {
	if named := g.In(query); len(named) > 0 {
		return named
	}
	return slices.DeleteFunc(slices.Clone(g), func(t Term) bool {
		entry := strings.Join(t.Names, " ") + " " + t.Meaning
		return !strings.Contains(strings.ToLower(entry), strings.ToLower(strings.TrimSpace(query)))
	})
}
