// Package inner limits the inner loops of double-loop methods.
package inner

const (
	most  = 20_000
	least = 100
)

// A Budget allows an inner solve enough steps to finish, but not for ever. Each
// solve that uses its whole allowance halves the next one's, so a subproblem with
// no solution cannot make every iteration slow. The zero Budget is ready to use.
type Budget struct{ halvings int }

// Repeat calls step until it reports that the solve is done, or the allowance
// runs out. It reports which.
func (b *Budget) Repeat(step func() (done bool)) (finished bool) {
	allowance := max(most>>b.halvings, least)
	for range allowance {
		if step() {
			b.halvings = max(b.halvings-1, 0)
			return true
		}
	}
	if allowance > least {
		b.halvings++
	}
	return false
}

// Settled reports whether a move is within a tolerance, or too small beside the
// point's size to survive rounding. A move that is not a number counts too: no
// further step can mend it, and the driver will see that the run has diverged.
func Settled(move, tolerance, size float64) bool {
	return !(move > tolerance && move > 1e-15*size)
}
