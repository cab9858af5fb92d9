// Package stability studies one iteration of a solver, s ↦ F(s), near a rest point s* = F(s*). It knows nothing of any
// method: all that it can do is take a step from a point of its own choosing. docs/stability.md gives the method.
package stability
