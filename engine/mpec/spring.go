package mpec

import (
	"admmlab/engine"
	"admmlab/engine/linalg"
)

const centreUpdate = "z ← z + {beta}(x − z)"

// A spring is the proximal term (μ/2)‖x − z‖². The paper's centre z is the last x; letting it lag is our extension.
type spring struct {
	mu, beta float64
	centre   []float64 // z
	stretch  []float64 // x − z, as the last x-step left it
}

func newSpring(n int) spring { return spring{centre: make([]float64, n), stretch: make([]float64, n)} }

func (s *spring) tuneSpring(settings engine.Settings) {
	s.mu, s.beta = settings.Get(engine.Mu), settings.Get(engine.Beta)
}

// updateCentre sets z to z + β(x − z).
func (s *spring) updateCentre(x []float64) {
	linalg.SubTo(s.stretch, x, s.centre)
	linalg.Smooth(s.centre, x, s.beta)
}
