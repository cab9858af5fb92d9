package picture

// A Plot names something that can be drawn of a run. The empty name stands for a place's usual plot.
type Plot string

// The plots. The first four are the usual ones, and OwnPlot is the scenario's [Picture].
const (
	ObjectivePlot     Plot = "objective"
	FeasibilityPlot   Plot = "feasibility"
	PatternPlot       Plot = "pattern"
	OwnPlot           Plot = "picture"
	MultiplierPlot    Plot = "multiplier"
	PortraitPlot      Plot = "portrait"
	ResidualsPlot     Plot = "residuals"
	LagrangianPlot    Plot = "lagrangian"
	EigenvaluesPlot   Plot = "eigenvalues"
	SuboptimalityPlot Plot = "suboptimality"
	PenaltyPlot       Plot = "rho"
)
