package typed

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/solve"
)

// This file writes out the user's own splitting, or their own method, in their own names.

// adapt returns what a solver says of itself on this problem.
func adapt(info engine.Info, p *solve.Problem) engine.Info {
	switch {
	case info.ID == solve.Own.ID && p.Method != nil:
		return describeLoop(info, p)
	case info.ID == solve.Blocks.ID && p.ByBlocks != nil:
		return describeBlocks(info, p)
	}
	return adapted(info, p.Model)
}

// code keeps the user's words from being read as a formula.
func code(words string) string { return "`" + words + "`" }

// disable turns off the sliders for which there is a reason.
func disable(info engine.Info, reasonFor func(key string) string) engine.Info {
	info.Params, info.Absent = slices.Clone(info.Params), maps.Collect(maps.All(info.Absent))
	for i, p := range info.Params {
		if reason := reasonFor(p.Key); slices.Contains(model.Sliders, p.Key) && reason != "" {
			info.Absent[p.Key], info.Params[i].Idle = reason, func(engine.Settings) string { return reason }
		}
	}
	return info
}

const notInTheText = "no part in the text"

func describeLoop(info engine.Info, p *solve.Problem) engine.Info {
	info.Assignments, info.Updates = p.Method.Assignments, nil
	for _, line := range p.Method.Lines {
		info.Updates = append(info.Updates, code(line))
	}
	if p.IsUnconstrained() {
		info.Feasibility = ""
	}
	return disable(info, func(key string) string {
		switch {
		case p.Method.Uses[key] || key == engine.Gamma && p.UsesGamma:
			return ""
		case !p.IsSlider(key):
			return "the problem has its own " + key
		}
		return notInTheText
	})
}

func describeBlocks(info engine.Info, p *solve.Problem) engine.Info {
	blocks, hows, assignments := solve.DescribeBlocks(p)
	ties, multipliers := p.ByBlocks.Ties, []string{"λ"}
	for k := 0; len(ties) > 1 && k < len(ties); k++ {
		multipliers = append(multipliers[:k], "λ"+subscripts.Replace(fmt.Sprint(k+1)))
	}
	info.Assignments, info.Lagrangian = assignments, lagrangianOfBlocks(p, multipliers)
	if info.Feasibility = "‖ties‖"; len(ties) == 1 && len(ties[0].Difference) < 20 {
		info.Feasibility = "‖" + strings.NewReplacer("-", "−", "*", "·", "_", "").Replace(ties[0].Difference) + "‖"
	}
	info.Simplified = func(s engine.Settings) (lines []string) {
		for i, block := range blocks {
			lines = append(lines, updateOf(i, block, ties, multipliers, s), "    "+code(hows[i]))
		}
		step := "{alpha}{rho}"
		if s.GetOr(engine.Alpha, 1) == 1 {
			step = "{rho}"
		}
		for k, tie := range ties {
			lines = append(lines, fmt.Sprintf("%s ← %[1]s + %s(%s)", multipliers[k], step, code(tie.Difference)))
		}
		if s.GetOr(engine.Mu, 0) > 0 {
			lines = append(lines, "each centre moves a share {beta} of the way to its block")
		}
		return lines
	}
	info.Updates = info.Simplified(engine.Settings{})
	return withSlidersOfBlocks(info, p)
}

func lagrangianOfBlocks(p *solve.Problem, multipliers []string) string {
	lagrangian := code(p.Objective())
	for k, tie := range p.ByBlocks.Ties {
		product := multipliers[k] + "ᵀ(" + code(tie.Difference) + ")"
		if tie.IsOfMatrices {
			product = "⟨" + multipliers[k] + ", " + code(tie.Difference) + "⟩"
		}
		lagrangian += " + " + product + " + ({rho}/2)‖" + code(tie.Difference) + "‖²"
	}
	return lagrangian
}

func withSlidersOfBlocks(info engine.Info, p *solve.Problem) engine.Info {
	info.Params = slices.Clone(info.Params)
	for i, param := range info.Params { // α and β keep their usual sliders, wherever the text starts them
		if start := p.Starts[param.Key]; start > 0 && (param.Key == engine.Alpha || param.Key == engine.Beta) {
			info.Params[i].Slider.Low, info.Params[i].Slider.High = param.Slider.Low/start, param.Slider.High/start
		}
	}
	return disable(info, func(key string) string {
		switch {
		case key == engine.Gamma && !p.UsesGamma:
			return notInTheText
		case (key == engine.Rho || key == engine.Alpha) && p.ByBlocks.Ties == nil:
			return "no equation ties the blocks"
		}
		return ""
	})
}

var subscripts = strings.NewReplacer(strings.Fields("0 ₀ 1 ₁ 2 ₂ 3 ₃ 4 ₄ 5 ₅ 6 ₆ 7 ₇ 8 ₈ 9 ₉")...)

// updateOf writes the ith block's.
func updateOf(i int, block model.Block, ties []model.Tie, multipliers []string, s engine.Settings) string {
	var terms []string
	if block.Terms != "0" {
		terms = append(terms, code(block.Terms))
	}
	for k, tie := range ties {
		if slices.Contains(tie.Blocks, i) {
			terms = append(terms, "({rho}/2)‖"+code(tie.Difference)+" + "+multipliers[k]+"/{rho}‖²")
		}
	}
	name := code(tuple(block.Names))
	if s.GetOr(engine.Mu, 0) > 0 {
		terms = append(terms, "({mu}/2)‖"+name+" − its centre‖²")
	}
	update := name + " ← argmin " + cmp.Or(strings.Join(terms, " + "), "0")
	if block.Constraints != nil {
		update += " subject to " + code(strings.Join(block.Constraints, ", "))
	}
	return update
}
