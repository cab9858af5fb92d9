// Package planted holds only a test of the promise behind "solved": on problems whose fate is known, in any units and
// about any origin, the lab never gives a wrong answer or a false proof.
package planted
