package stability

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// MaxVariables keeps Arnoldi's basis within about 250 MB.
const MaxVariables = 200_000

// The reasons why there is no rest point to study.
var (
	ErrNoRest      = errors.New("no solution was found at which the iteration comes to rest")
	ErrTooLarge    = fmt.Errorf("the solver has more than %d variables", MaxVariables)
	errHiddenState = errors.New("the solver carries more from step to step than it shows, or lists in a Keep method")
	errFrozen      = errors.New("the iteration leaves every point near the solution where it is")
)

// A Rest is a rest point, with the settings under which it was found. It is immutable.
type Rest struct {
	run          *engine.Run // that led to it, and is never stepped again
	settings     engine.Settings
	point, image []float64 // s* and F(s*), which differ by rounding or a slight drift
	pattern      []engine.Cell
}

// Held returns the settings of a run, with ρ where any rule has moved it.
func Held(s *engine.Snapshot) engine.Settings {
	if moved, err := s.Settings.With(engine.Rho, s.Penalty); err == nil && s.Penalty != 0 {
		return moved
	}
	return s.Settings
}

// RestNear takes over a run that has converged, or nearly, and finds the rest point that it is near.
func RestNear(ctx context.Context, run *engine.Run) (*Rest, error) {
	f, err := run.StepMap(ctx)
	if err != nil {
		return nil, err
	}
	if len(f.Point) > MaxVariables {
		return nil, ErrTooLarge
	}
	r := &Rest{run: run, settings: Held(run.Snapshot())}
	if f.Retune(r.settings) != nil {
		return nil, ErrNoRest
	}
	if !isRepeatable(ctx, f) {
		return nil, cmp.Or(ctx.Err(), errHiddenState)
	}
	if r.point = settle(ctx, f, f.Point, affordable(5000, len(f.Point))); r.point == nil {
		return nil, cmp.Or(ctx.Err(), ErrNoRest)
	}
	r.image = imageOf(ctx, f, r.point)
	r.pattern = slices.Clone(f.Pattern())
	return r, nil
}

// isRepeatable reports whether a step gives the same result after a step from somewhere else.
func isRepeatable(ctx context.Context, f *engine.StepMap) bool {
	before := moveOf(ctx, f, f.Point)
	elsewhere := randomDirection(len(f.Point), 0)
	moveOf(ctx, f, linalg.Combine(elsewhere, 1e-3*sizeOf(f, f.Point), elsewhere, 1, f.Point))
	after := moveOf(ctx, f, f.Point)
	return !(math.Abs(after-before) > atRest*sizeOf(f, f.Point))
}

// affordable cuts a number of steps for a solver with many variables.
func affordable(steps, variables int) int { return min(steps, max(30_000_000/max(variables, 1), 200)) }

// Variables returns the length of the solver's state.
func (r *Rest) Variables() int { return len(r.point) }

// A Fate is what some settings make of a rest point.
type Fate int

// The fates. Those that are known come from the best to the worst.
const (
	Lost     Fate = iota // the settings are refused, or move it where it cannot be followed
	Stable               // a small disturbance dies down
	Unstable             // one grows
	Restless             // it is no longer at rest: one step makes it jump
)

// A Finding is a fate, with its figures.
type Finding struct {
	Fate     Fate
	Spectrum         // unless it is lost or restless
	Jump     float64 // if it is restless
	Reason   error   // if it is lost
}

// Growth returns the spectral radius, or +Inf for a restless point, or NaN for a lost one.
func (f Finding) Growth() float64 {
	return [...]float64{math.NaN(), f.Radius(), f.Radius(), math.Inf(1)}[f.Fate]
}

// A Probe tries settings on a rest point. It is not safe for concurrent use.
type Probe struct {
	*Rest
	f *engine.StepMap
}

// Probe starts a solver of its own.
func (r *Rest) Probe(ctx context.Context) (*Probe, error) {
	f, err := r.run.StepMap(ctx)
	return &Probe{r, f}, err
}

// Examine finds the fate of the rest point under some settings.
func (p *Probe) Examine(ctx context.Context, s engine.Settings, effort Effort) Finding {
	point, drift := p.follow(ctx, s)
	if point == nil || p.f.Retune(s) != nil {
		return Finding{Reason: ErrNoRest}
	}
	switch jump := moveOf(ctx, p.f, point); {
	case math.IsNaN(jump):
		return Finding{Reason: ErrNoRest}
	case jump > max(1000*drift, atRest*sizeOf(p.f, point)):
		return Finding{Fate: Restless, Jump: jump}
	}
	switch spectrum, err := spectrumAt(ctx, p.f, point, effort); {
	case err != nil:
		return Finding{Reason: err}
	case len(spectrum.Values) == 0:
		return Finding{Reason: errFrozen}
	case spectrum.IsStable():
		return Finding{Fate: Stable, Spectrum: spectrum}
	default:
		return Finding{Fate: Unstable, Spectrum: spectrum}
	}
}

// follow returns where the rest point goes, or nil. Most settings leave it where it is, but some, such as γ, carry
// it along. It is then found again with only those changed, since the others are known to keep the iteration calm.
func (p *Probe) follow(ctx context.Context, to engine.Settings) (point []float64, drift float64) {
	calm := p.settings
	for _, param := range p.settings.Differences(to) {
		if p.isCarriedBy(ctx, param, to.Get(param.Key)) {
			calm, _ = calm.With(param.Key, to.Get(param.Key))
		}
	}
	if calm.Equal(p.settings) {
		return p.point, linalg.Distance(p.image, p.point)
	}
	if p.f.Retune(calm) != nil {
		return nil, 0
	}
	point = settle(ctx, p.f, p.point, affordable(600, len(p.point)))
	if point == nil || !slices.Equal(p.f.Pattern(), p.pattern) { // then it is another solution
		return nil, 0
	}
	return point, moveOf(ctx, p.f, point)
}

// isCarriedBy reports whether even a slight change of a setting, towards a value, moves the rest point.
func (p *Probe) isCarriedBy(ctx context.Context, param engine.Param, towards float64) bool {
	if param.Defines {
		return true
	}
	from := p.settings.Get(param.Key)
	slight := math.Copysign(1e-3*cmp.Or(math.Abs(from), math.Abs(towards)), towards-from)
	nudged, err := p.settings.With(param.Key, from+slight)
	if err != nil || p.f.Retune(nudged) != nil {
		return false
	}
	shift := linalg.Distance(imageOf(ctx, p.f, p.point), p.image)
	return shift > max(3*linalg.Distance(p.image, p.point), atRest*sizeOf(p.f, p.point))
}
