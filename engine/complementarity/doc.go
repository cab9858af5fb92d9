// Package complementarity minimises f(x) + γ‖x‖₀ subject to Ax ≥ b, where f is a
// quadratic f_Q plus a smooth convex g, by the ADMM schemes of Xie and
// Shanbhag, "Tractable ADMM Schemes for Computing KKT Points and Local
// Minimizers for ℓ0-Minimization Problems", and by the hard-thresholding
// baselines that they compare with. Every answer is a local solution.
//
// The ADMM schemes write x = x⁺ − x⁻ and add a switch ξ, where ξᵢ = 1 means
// "xᵢ is zero". Then ‖x‖₀ is Σ(1 − ξᵢ), provided that
//
//	(x⁺ + x⁻)ᵀξ = 0,    x⁺ ≥ 0,  x⁻ ≥ 0,  0 ≤ ξ ≤ 1.
//
// Two copies, w = (x⁺, x⁻, ξ) and y = (y⁺, y⁻, ζ), share these conditions
// between them so that each update has a closed form, and a multiplier λ pulls
// the copies together.
package complementarity
