package typed

import (
	"embed"
	"regexp"
	"slices"
	"strings"

	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/typed/solve"
)

// allExamples returns them by topic.
func allExamples() []*experiment.Preset {
	topics := []string{byHand, regression, signals1D, restoring, matrices, decisions, ownBlocks, ownMethods}
	return slices.SortedStableFunc(slices.Values(slices.Concat(examples, courseExamples, methodExamples())),
		func(a, b *experiment.Preset) int {
			return slices.Index(topics, a.Topic) - slices.Index(topics, b.Topic)
		})
}

//go:embed methods/*.problem
var methodFiles embed.FS

// heading matches the comments with which each of those begins: its title, its source, and what to notice.
var heading = regexp.MustCompile(`^# (.*)\n(?:#.*\n)*?# Notice: (.*\n(?:#.*\n)*)`)

// methodExamples returns the texts that bring their own splitting or method. A file's name is its place and its id.
func methodExamples() (presets []*experiment.Preset) {
	files, _ := methodFiles.ReadDir("methods")
	for _, file := range files {
		text, _ := methodFiles.ReadFile("methods/" + file.Name())
		parts := heading.FindStringSubmatch(string(text))
		p := &experiment.Preset{
			ID: strings.TrimSuffix(file.Name()[len("01-"):], ".problem"), Title: parts[1], Text: string(text),
			Speed:  15,
			Notice: strings.TrimSpace(strings.ReplaceAll(parts[2], "\n#", "")), Topic: ownBlocks,
			Solver: solve.Blocks.ID,
		}
		if strings.Contains(p.Text, "\nrepeat\n") {
			p.Topic, p.Solver = ownMethods, solve.Own.ID
		}
		presets = append(presets, p)
	}
	return presets
}

// examples are small enough to follow by hand, and run the method as it is.
var examples = []*experiment.Preset{
	{
		ID: "valley", Topic: byHand, Title: "a curved valley, fenced", Solver: "admm", Speed: 15,
		Notice: "Change a number in the text, and the run starts again. Drag the ring to start somewhere else.",
		Text: `# Rosenbrock's valley, with a fence
variable a, b
start a = -1.2, b = 1.5
minimise 5*(b - a^2)^2 + (1 - a)^2
subject to a + b <= 1
`,
	},
	{
		ID: "orbit", Topic: byHand, Title: "an orbit, until β is lowered", Solver: "smoothed-alm", Speed: 60,
		Set:    []string{"rho=1", "alpha=1", "mu=5", "beta=1"},
		Notice: "The path circles the solution for ever. Lower β to 0.15 and it spirals in.",
		Text: `# A saddle, on a line, in a box
variable a, b
start a = 2, b = 1
minimise a^2/2 + 2*a*b - b^2 - 7*a - 3*b
subject to b - a/10 = 1.7
    0 <= a <= 6
    0 <= b <= 4
`,
	},
	{
		ID: "parcel", Topic: decisions, Title: "the largest parcel", Solver: "admm",
		Notice: "The volume is not concave, yet the run finds the largest: 24 by 12 by 12, which holds 3456.",
		Text: `# Hock and Schittkowski, 37
variable x(3)
start x = [10 10 10]
maximise x(1)*x(2)*x(3)
subject to
    0 <= x(1) + 2*x(2) + 2*x(3) <= 72
    0 <= x <= 42
`,
	},
	{
		ID: "wells", Topic: byHand, Title: "two wells, on a curve", Solver: "linearized-admm", Speed: 5,
		Notice: "The answer is a local one. Drag the start over the hump, and the run ends in the other well.",
		Text: `# One unknown, and two minima
variable t
start t = 1.8
minimise (t^2 - 1)^2 + gamma*abs(t + 2)
subject to -2 <= t <= 2
`,
	},
	{
		ID: "lasso", Topic: regression, Title: "a lasso, with γ", Solver: "admm",
		Notice: "gamma is the γ slider. Raise it to 5, and fewer entries stay. Then try norm0 or mcp for norm1.",
		Text: `variable x(5)
A = [2  1  0  1  0
     1  3  1  0  1
     0  1  2  1  0
     1  0  1  3  1]
b = [4 1 -2 1]
gamma = 0.5
minimise sumsq(A*x - b)/2 + gamma*norm1(x)
`,
	},
	{
		ID: "steps", Topic: signals1D, Title: "at most two jumps", Solver: "admm",
		Notice: "The constraint counts the nonzero differences, so the fit is three flat pieces.",
		Text: `variable x(9)
y = [1.1 0.9 1 3.2 2.9 3 2.1 1.9 2]
start x = y
minimise sumsq(x - y)
subject to norm0(diff(x)) <= 2
`,
	},
	{
		ID: "entropy", Topic: decisions, Title: "the fairest loaded die", Solver: "admm",
		Notice: "The logarithm is undefined beyond the bounds, which is why they are kept exactly and not split off.",
		Text: `# Most entropy, for a mean of 4.5
variable p(6)
start p = 1/6
maximise -sum(p .* log(p))
subject to sum(p) = 1
    (1:6)*p = 4.5
    p >= 0
`,
	},
}
