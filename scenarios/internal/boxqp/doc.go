// Package boxqp holds the scenarios of Zhang and Luo, "A Proximal Alternating Direction Method of Multiplier for
// Linearly Constrained Nonconvex Minimization".
package boxqp
