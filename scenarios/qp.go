package scenarios

import (
	"admmlab/engine"
	"admmlab/engine/alm"
)

// This file holds what the scenarios of package alm share.

type qpSolver = offer[*alm.Problem]

var qpInputs = []Input{
	{Name: "Q", Rows: "n", Cols: "n"},
	{Name: "r", Rows: "n"},
	{Name: "A", Rows: "m", Cols: "n"},
	{Name: "b", Rows: "m"},
	{Name: "lower", Rows: "n"},
	{Name: "upper", Rows: "n"},
	{Name: "x0", Rows: "n", Optional: true},
}

func qpFrom(data Data) alm.QP {
	return alm.QP{
		Q: data["Q"], R: data.vector("r"), A: data["A"], B: data.vector("b"),
		Lower: data.vector("lower"), Upper: data.vector("upper"), X0: data.vector("x0"),
	}
}

// qpRemedies surrounds a scenario's own cures for oscillation with those that hold for any QP.
func qpRemedies(cures ...remedy) []remedy {
	const tooLong = "The step you set may be too long."
	remedies := append([]remedy{{engine.Diverged, tooLong, lower("step", 0)}}, cures...)
	return append(remedies,
		remedy{engine.Oscillating, tooLong, lower("step", 0)},
		remedy{status: engine.Oscillating, advice: "Try a larger ρ, or another α."},
		remedy{status: engine.Diverged, advice: "Without finite bounds the objective may have no minimum; if it has one, try a larger ρ."},
		remedy{status: engine.Stalled, advice: "No point within the bounds may satisfy Ax = b; if one does, a larger α reaches it sooner."},
	)
}
