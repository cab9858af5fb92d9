package lesson

import (
	"errors"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
)

// This file reads what follows @do.

func (p *parser) slider(key string) error {
	var sliders []string
	for _, param := range p.experiment.Settings.Params() {
		if param.Slider != (engine.Scale{}) {
			sliders = append(sliders, param.Key)
		}
	}
	if !slices.Contains(sliders, key) {
		return &engine.UnknownError{Kind: "slider", Name: key, Known: sliders}
	}
	return nil
}

var buttons = map[Verb]string{Play: "Play", Tune: "Tune for me", Race: "Rules and accelerators"}

func (p *parser) task(words []string, text string) (err error) {
	t, rest := &p.step.Task, strings.Join(words[1:], " ")
	t.Verb = Verb(words[0])
	switch {
	case buttons[t.Verb] != "" && rest == "":
		t.Instruction = "Press " + buttons[t.Verb] + "."
	case t.Verb == Press && (rest == "" || rest == "1"):
		t.Count, t.Instruction = 1, "Press Step."
	case t.Verb == Press:
		t.Count, err = count(rest)
		t.Instruction = "Press Step " + rest + " times."
	case t.Verb == Set:
		err = p.move(rest)
	case t.Verb == Switch && rest != "":
		t.Key = rest
		p.experiment, err = (scenarios.Setup{Scenario: p.experiment.Scenario.ID, Solver: rest}).Resolve()
		if err == nil {
			t.Instruction = "Choose the solver “" + p.experiment.Solver.Name + "”."
		}
	case t.Verb == Type:
		err = p.edit(strings.TrimPrefix(text, string(Type)))
	default:
		return errors.New("@do takes one of: play, step N, set KEY=VALUE, solver ID, tune, race, type OLD -> NEW")
	}
	return err
}

// move reads KEY=VALUE, where a slider is to go.
func (p *parser) move(assignment string) (err error) {
	t := &p.step.Task
	if t.Key, t.Value, err = p.experiment.Settings.Parse(assignment); err != nil {
		return err
	}
	param, _ := p.experiment.Settings.Param(t.Key)
	t.Instruction = "Move " + param.Label() + " to about " + param.Brief(t.Value) + "."
	return p.slider(t.Key)
}

// edit reads "OLD -> NEW", a change to the text of a typed problem.
func (p *parser) edit(change string) (err error) {
	old, wanted, _ := strings.Cut(change, "->")
	old, wanted = strings.TrimSpace(old), strings.TrimSpace(wanted)
	if old == "" || wanted == "" || strings.Count(p.experiment.Text, old) != 1 {
		return errors.New("@do type takes OLD -> NEW, where OLD stands exactly once in a typed problem")
	}
	t := &p.step.Task
	t.Key, t.Instruction = strings.Replace(p.experiment.Text, old, wanted, 1), "Change “"+old+"” to “"+wanted+"”."
	p.experiment, err = (scenarios.Setup{Scenario: p.experiment.Scenario.ID, Text: t.Key}).Resolve()
	return err
}
