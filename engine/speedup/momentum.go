// Nesterov's momentum with restarts: Goldstein, O'Donoghue, Setzer and Baraniuk, "Fast Alternating Direction
// Optimization Methods", Algorithm 8.
//
//	a⁺ = (1 + √(1 + 4a²))/2
//	s ← T(s) + ((a − 1)/a⁺)(T(s) − the T(s) before it)
//
// It restarts from a = 1 unless ‖T(s) − s‖² has fallen below 0.999 of the last. The paper then goes back a step; we go
// on from T(s), which wastes none.

package speedup

import (
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

type momentum struct {
	a, residual  float64 // a is 0 until there is a last step
	point, image []float64
}

func (m *momentum) forget() { m.a, m.residual = 0, math.Inf(1) }

func (m *momentum) extrapolate(move, image []float64) (events engine.Events) {
	const fall = 0.999
	clear(move)
	if m.a == 0 {
		m.a = 1
	} else {
		residual := math.Pow(linalg.Distance(image, m.point), 2)
		if residual < fall*m.residual {
			next := (1 + math.Sqrt(1+4*m.a*m.a)) / 2
			linalg.Combine(move, (m.a-1)/next, image, -(m.a-1)/next, m.image)
			m.a = next
		} else {
			m.a, events = 1, engine.Restarted
		}
		m.residual = residual
	}
	m.image, m.point = copied(m.image, image), linalg.AddScaledTo(resized(m.point, len(image)), image, 1, move)
	return events
}

func (m *momentum) keep(memory *engine.Memory) {
	engine.Keep(memory, &m.a, &m.residual)
	engine.KeepGrowing(memory, &m.point, &m.image)
}
