package labfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/scenarios"
)

// CommandLine returns the command, for a POSIX shell, that makes the same run from the user's original files.
func (r Record) CommandLine() string {
	words := []string{"admmlab", "run", r.Scenario.ID, "--solver", r.Solver.ID}
	flag := func(name string, values ...string) {
		for _, value := range values {
			if value != "" {
				words = append(words, name, quoted(value))
			}
		}
	}
	var usual []string
	if o := r.Origin; o != nil {
		for _, source := range o.Sources {
			if name, path := scenarios.SplitSource(source); name == "" && o.Scaling != nil {
				source = scenarios.AsTable + "=" + path
			} else if name == "" {
				source = scenarios.AsArrays + "=" + path
			}
			flag("--data", source)
		}
		flag("--target", o.Target)
		flag("--column", o.Columns...)
		flag("--decimal", o.Decimal)
		flag("--header", o.Header)
		flag("--type", o.Types...)
		flag("--dates", o.Dates)
		if o.DropRows {
			words = append(words, "--drop-rows")
		}
	} else if plain, err := (scenarios.Setup{Scenario: r.Scenario.ID, Solver: r.Solver.ID}).Resolve(); err == nil {
		usual = plain.Assignments()
	}
	isDefault := func(a string) bool { return slices.Contains(usual, a) && !r.followsOthers(a) }
	flag("--set", slices.DeleteFunc(r.Assignments(), isDefault)...)
	for _, c := range r.Changes {
		p, _ := r.Settings.Param(c.Key)
		flag("--at", strconv.Itoa(c.Iteration)+":"+c.Key+"="+p.Format(c.Value))
	}
	if r.Iteration > 0 {
		flag("--iters", strconv.Itoa(r.Steps()))
	}
	return r.withText(words)
}

// withText joins the words of a command. A typed problem is first written to a file, which replaces the scenario's id.
func (r Record) withText(words []string) string {
	if r.Text == "" || r.Text == r.Scenario.Presets[0].Text {
		return strings.Join(words, " ")
	}
	words[2] = "admmlab-typed" + r.Scenario.Language.Extension
	return "printf %s " + quoted(r.Text) + " > " + words[2] + " && " + strings.Join(words, " ")
}

// followsOthers reports whether a setting's default depends on other settings, or on the problem.
func (r Record) followsOthers(assignment string) bool {
	key, _, _ := strings.Cut(assignment, "=")
	p, found := r.Settings.Param(key)
	if !found {
		p, _ = r.Problem.Param(key)
	}
	return p.Derived != nil || p.Floor != "" || key == admm.Balance && r.Settings.GetOr(engine.Rule, 0) != 0
}

var plainWord = regexp.MustCompile(`^[\w=:.,/+@-]+$`)

func quoted(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
