package cli

import (
	"admmlab/engine"
	"admmlab/scenarios"
)

// catalogueJSON is what list --json prints.
type catalogueJSON struct {
	Scenarios []scenarioJSON `json:"scenarios"`
}

type scenarioJSON struct {
	ID         string       `json:"id"`
	Title      string       `json:"title"`
	Formula    string       `json:"formula"`
	Iterations int          `json:"iterations"`
	Inputs     []inputJSON  `json:"inputs"`
	Params     []paramJSON  `json:"params"`
	Solvers    []solverJSON `json:"solvers"`
	Presets    []presetJSON `json:"presets"`
}

type inputJSON struct {
	Name  string `json:"name"`
	Shape string `json:"shape"`
}

type solverJSON struct {
	ID     string      `json:"id"`
	Name   string      `json:"name"`
	Source string      `json:"source"`
	Params []paramJSON `json:"params"`
}

type presetJSON struct {
	ID     string   `json:"id"`
	Title  string   `json:"title"`
	Notice string   `json:"notice"`
	Solver string   `json:"solver"`
	Set    []string `json:"set"`
}

type paramJSON struct {
	Key     string      `json:"key"`
	Symbol  string      `json:"symbol,omitempty"`
	Name    string      `json:"name"`
	Hint    string      `json:"hint"`
	Default any         `json:"default"`
	Derived string      `json:"derived,omitempty"`
	Unit    engine.Unit `json:"unit,omitempty"`
	Allowed string      `json:"allowed"`
	Choices []string    `json:"choices,omitempty"`
	Slider  *sliderJSON `json:"slider,omitempty"`
}

type sliderJSON struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	Log  bool    `json:"log"`
	Zero bool    `json:"zero"`
}

func catalogueAsJSON(listed []*scenarios.Scenario) catalogueJSON {
	return catalogueJSON{each(listed, func(s *scenarios.Scenario) scenarioJSON {
		return scenarioJSON{
			ID: s.ID, Title: s.Title, Formula: s.Formula, Iterations: s.Iterations,
			Inputs: each(s.Inputs, func(in scenarios.Input) inputJSON { return inputJSON{in.Name, in.Shape()} }),
			Params: each(s.Problem, paramAsJSON),
			Solvers: each(s.Solvers, func(s *scenarios.Solver) solverJSON {
				return solverJSON{s.ID, s.Name, s.Source, each(s.Params, paramAsJSON)}
			}),
			Presets: each(s.Presets, func(p *scenarios.Preset) presetJSON {
				return presetJSON{p.ID, p.Title, p.Notice, p.Solver, append([]string{}, p.Set...)}
			}),
		}
	})}
}

func paramAsJSON(p engine.Param) paramJSON {
	out := paramJSON{
		Key: p.Key, Symbol: p.Symbol, Name: p.Name, Hint: p.Hint,
		Default: valueJSON(p, p.Default), Unit: p.Unit, Allowed: p.Allowed(), Choices: p.Choices,
	}
	if p.Derived != nil {
		out.Default, out.Derived = nil, p.Derived.Text
	}
	if p.Slider != (engine.Scale{}) {
		out.Slider = (*sliderJSON)(&p.Slider)
	}
	return out
}

func each[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
