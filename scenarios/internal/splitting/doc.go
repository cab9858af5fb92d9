// Package splitting holds the scenarios of Li and Pong, "Global Convergence of Splitting Methods for Nonconvex
// Composite Optimization".
package splitting
