// Package difference holds the scenarios of Pham, Dao, Eberhard and Sultanova, "Bregman Proximal Linearized ADMM for
// Minimizing Separable Sums Coupled by a Difference of Functions".
package difference
