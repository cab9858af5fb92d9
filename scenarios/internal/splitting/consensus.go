package splitting

import (
	"context"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// Consensus is the scenario consensus.
func Consensus() *experiment.Scenario {
	method := rescale.Method(consensusADMM(), rescaledLasso).With(refineParam("change one entry at a time"))
	method = method.Fixing("growth", "patience", "start") // which are held at their defaults
	return experiment.Define(experiment.Scenario{
		ID: "consensus", Title: "Agents reaching consensus", Formula: "minimise Σ ½‖Aᵢx − bᵢ‖² + γ‖x‖₁",
		Problem: []engine.Param{
			setting.Size("p", "measurements", 32, 2000),
			setting.Size("n", "unknowns", 16, 2000),
			setting.Size(setting.KeyK, "true nonzeros", 4, 2000),
			setting.Noise(0.02, "The standard deviation of the noise added to each measurement."),
			setting.Seed,
		},
		Inputs: setting.RegressionInputs, Presets: consensusPresets,
		Speed: 5, Iterations: 20000,
		Intake:   setting.RegressionIntake(experiment.RegressionTable, suggestPenalty),
		Check:    setting.AtMost(setting.KeyK, "n", "true nonzeros"),
		Generate: plantedSigns,
	}, buildConsensus,
		experiment.SolverOf[*sharedLasso]{Method: method, Defaults: []string{"rho=0.2"}, Remedies: compositeRemedies()},
	)
}

var consensusPresets = []*experiment.Preset{
	{
		ID: "four-agents", Title: "four agents", Solver: "admm",
		Notice: "Each agent has 8 equations for 16 unknowns, too few to find x alone. " +
			"Watch their copies, the small dots, come into line.",
	},
	{
		ID: "many-agents", Title: "an equation each", Solver: "admm", Set: []string{"agents=32", "rho=0.05"}, Speed: 15,
		Notice: "With 32 agents of one equation each, they reach the same answer, but need more rounds.",
	},
}

func buildConsensus(_ context.Context, given experiment.Given) (*sharedLasso, experiment.Description, error) {
	a, b := given.Data["A"], given.Data.Vector("b")
	if err := linalg.CheckSystem("A", a, "b", b); err != nil {
		return nil, experiment.Description{}, err
	}
	fit := penalisedFit{newColumns(linalg.DenseDesign(a), b)}
	d := draw.Sparse(given.Data.Vector(generate.TruthKey))
	d.View.Picture = copiesPicture
	d.Wording.Found = draw.Always(experiment.ConvexMinimum)
	fit.describe(&d)
	return &sharedLasso{a: a, b: b, units: fit.units(), inUnits: func(p prox.Penalty) prox.Penalty { return p }}, d, nil
}

func rescaledLasso(_ context.Context, p *sharedLasso) (*sharedLasso, rescale.Units) {
	length := math.Sqrt(p.units.Objective)
	return &sharedLasso{
		a: divided(p.a, length/p.units.Size), b: divided(generate.Column(p.b...), length).RawMatrix().Data,
		inUnits: func(penalty prox.Penalty) prox.Penalty { return rescaledPenalty{penalty, p.units} },
	}, p.units
}

func copiesPicture(s *engine.Snapshot, _ experiment.Assessment) picture.Picture {
	stems := picture.Stems{
		Title: "Each agent's copy, and the consensus", Values: picture.Series{Name: "consensus v", Values: s.X},
		Role: engine.CopyRole,
	}
	for own := range slices.Chunk(s.Split, len(s.X)) {
		stems.Copies = append(stems.Copies, picture.Series{Values: own})
	}
	return stems
}
