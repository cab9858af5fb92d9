// Package cardinality holds the scenarios of Yuan and Ghanem, "Sparsity Constrained Minimization via Mathematical
// Programming with Equilibrium Constraints".
package cardinality
