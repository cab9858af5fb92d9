package typed

import "admmlab/scenarios/experiment"

// The topics of the examples.
const (
	byHand     = "In the plane"
	regression = "Sparse fits"
	signals1D  = "Signals"
	restoring  = "Pictures"
	matrices   = "Matrices"
	decisions  = "Decisions"
	ownBlocks  = "Your splitting"
	ownMethods = "Your method"
)

// ofTheCourse completes an example that is run as a user's own text would be.
func ofTheCourse(topic string, example experiment.Preset) *experiment.Preset {
	example.Topic, example.Solver = topic, "admm"
	example.Set = append([]string{"splitting=terms", "rule=auto", "accelerate=auto", "scaling=auto", "stop=auto"},
		example.Set...)
	return &example
}

// courseExamples each draw their own data from the seed.
var courseExamples = []*experiment.Preset{
	{
		ID: "circle", Topic: byHand, Title: "the first multiplier", Solver: "admm", Speed: 10,
		Notice: "The path leaves the circle, and the multiplier brings it back to where a contour touches it.",
		Text: `# The lowest point of a circle
variable x, y
start x = 1, y = 0.5
minimise x + 2*y
subject to x^2 + y^2 = 1
`,
	},
	ofTheCourse(byHand, experiment.Preset{
		ID: "lens", Title: "a disc and a diamond", Speed: 5,
		Notice: "Each constraint gets a copy of p, and is a projection. The answer is where their edges cross.",
		Text: `variable p(2)
minimise sum_square(p - [2; 1.2])
subject to norm(p) <= 1
    norm(p, 1) <= 1.25
`,
	}),
	ofTheCourse(regression, experiment.Preset{
		ID: "groups", Title: "a group lasso",
		Notice: "Whole groups of five are on or off. The pattern has a row for each group. Raise γ, and fewer stay.",
		Text: `A = randn(50, 100)/7
on = sprandn(1, 20, 0.15)
truth = vec(randn(5, 20).*on)
b = A*truth + 0.02*randn(50, 1)
variable x(100)
G = reshape(x, 5, 20)
minimise sum_square(A*x - b)/2
  + gamma*sum(norms(G))
`,
	}),
	ofTheCourse(regression, experiment.Preset{
		ID: "pursuit", Title: "basis pursuit, with noise",
		Notice: "The constraint is a ball, which the v-update projects on. Eight entries were planted.",
		Text: `A = randn(40, 100)/6
truth = sprandn(100, 1, 0.08)
b = A*truth + 0.01*randn(40, 1)
variable x(100)
minimise norm(x, 1)
subject to norm(A*x - b) <= 0.07
`,
	}),
	ofTheCourse(regression, experiment.Preset{
		ID: "classifier", Title: "a support vector machine",
		Notice: "The pattern shows the points inside the margin, or on it. Only those hold the answer.",
		Text: `A = randn(80, 10)
y = sign(A*randn(10, 1)
  + randn(80, 1))
variable w(10), c
margins = y.*(A*w + c)
minimise sum_square(w)/2
  + sum(pos(1 - margins))
`,
	}),
	ofTheCourse(signals1D, experiment.Preset{
		ID: "variation", Title: "total variation",
		Notice: "The penalty acts on the differences, so the pattern shows the jumps. Try diff(x, 2) for bends.",
		Text: `levels = 2*randn(6, 1)
s = kron(levels, ones(30, 1))
  + 0.4*randn(180, 1)
variable x(180)
gamma = 3
minimise sum_square(x - s)/2
  + gamma*norm(diff(x), 1)
`,
	}),
	ofTheCourse(restoring, experiment.Preset{
		ID: "denoising", Title: "denoising", Speed: 20,
		Notice: "A cosine transform solves the x-update. Raise γ, and the fence goes before the house does.",
		Text: `Y = phantom(128, 128)
  + 0.1*randn(128, 128)
variable X(size(Y))
minimise norm(X - Y, 'fro')^2/2
  + gamma*tv(X)
`,
	}),
	ofTheCourse(restoring, experiment.Preset{
		ID: "inpainting", Title: "inpainting", Speed: 20,
		Notice: "Seven pixels in ten are lost. Of all the pictures that agree with the rest, " +
			"this has the least variation.",
		Text: `known = round(rand(96, 96) - 0.2)
Y = known.*phantom(96, 96)
variable X(size(Y))
minimise tv(X)
subject to known.*X == Y
`,
	}),
	ofTheCourse(restoring, experiment.Preset{
		ID: "deblurring", Title: "deblurring", Speed: 30,
		Notice: "No transform undoes this blur at the edges, so conjugate gradients solve the x-update.",
		Text: `K = ones(5, 5)/25
Y = conv2(phantom(96, 96), K, 'same')
  + 0.01*randn(96, 96)
variable X(size(Y))
miss = conv2(X, K, 'same') - Y
gamma = 0.003
minimise norm(miss, 'fro')^2/2
  + gamma*tv(X)
`,
	}),
	ofTheCourse(matrices, experiment.Preset{
		ID: "completion", Title: "matrix completion", Speed: 10,
		Notice: "Six entries in ten are seen. The nuclear norm drives all but two singular values to 0.",
		Text: `M = randn(30, 2)*randn(2, 24)
seen = round(rand(30, 24) + 0.1)
variable X(30, 24)
minimise norm_nuc(X)
subject to seen.*X == seen.*M
`,
	}),
	ofTheCourse(matrices, experiment.Preset{
		ID: "covariance", Title: "covariance selection", Speed: 10,
		Notice: "X estimates the inverse of S. Each 0 in it says that two variables are independent, given the rest.",
		Text: `D = diff(randn(200, 13), 1, 2)
C = cumsum(D + randn(200, 12), 2)
S = C'*C/200
variable X(12, 12) symmetric
minimise trace(S*X) - log_det(X)
  + gamma*norm(X(:), 1)
`,
	}),
	ofTheCourse(matrices, experiment.Preset{
		ID: "max-cut", Title: "a semidefinite program: max-cut", Speed: 10,
		Notice: "The relaxation bounds the largest cut of a random graph. Its solution has only a few eigenvalues.",
		Text: `R = round(rand(16, 16) - 0.3)
W = sign(R + R')
L = diag(sum(W, 2)) - W
variable X(16, 16) semidefinite
maximise trace(L*X)/4
subject to diag(X) == 1
`,
	}),
	ofTheCourse(decisions, experiment.Preset{
		ID: "portfolio", Title: "a portfolio, with a limit on risk", Speed: 10,
		Notice: "γ is the risk that is allowed. Raise it, and the money gathers in the few assets that return most.",
		Text: `F = randn(20, 4)/5
S = F*F' + diag(rand(20, 1))/10
gain = 0.1*rand(20, 1)
variable x(20) nonnegative
gamma = 0.02
maximise gain'*x
subject to sum(x) == 1
    quad_form(x, S) <= gamma
`,
	}),
	ofTheCourse(decisions, experiment.Preset{
		ID: "control", Title: "control, with a weak motor", Speed: 10,
		Notice: "The lines are the position and the speed. The motor starts at its limit, " +
			"and the pattern shows for how long.",
		Text: `G = [1 0.2; 0 1]
variable X(2, 41), u(1, 40)
minimise sum_square(X(:))
  + gamma*sum_square(u)
subject to abs(u) <= 1
  X(:, 1) == [3; randn(1, 1)]
  X(:, 2:end) == G*X(:, 1:end-1)
    + [0; 0.2]*u
`,
	}),
}
