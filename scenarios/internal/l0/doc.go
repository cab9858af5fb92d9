// Package l0 holds the scenarios of Xie and Shanbhag, "Tractable ADMM Schemes for Computing KKT Points and
// Local Minimizers for ℓ0-Minimization Problems".
package l0
