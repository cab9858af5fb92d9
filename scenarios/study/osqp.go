package study

import (
	"errors"
	"fmt"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/sparseqp"
	"admmlab/engine/speedup"
)

// OSQPSettings are keyword arguments for the setup of OSQP 1.
type OSQPSettings struct {
	Rho              float64 `json:"rho"`
	Alpha            float64 `json:"alpha"`
	Sigma            float64 `json:"sigma"`
	EpsAbs           float64 `json:"eps_abs"`
	EpsRel           float64 `json:"eps_rel"`
	MaxIter          int     `json:"max_iter"`
	Scaling          int     `json:"scaling"`
	CheckTermination int     `json:"check_termination"`
	AdaptiveRho      bool    `json:"adaptive_rho"`
	Polishing        bool    `json:"polishing"`
	CheckDualGap     bool    `json:"check_dualgap"`
}

// ForOSQP returns the settings under which OSQP takes the same iterations, or says why there are none.
func ForOSQP(s engine.Settings, limit int) (*OSQPSettings, error) {
	if _, declared := s.Param("order"); !declared || !s.Equal(speedup.With(s, sparseqp.AsOSQP...)) {
		return nil, errors.New("only the preset osqp, of the scenario qp, counts iterations as OSQP does")
	}
	rho, tol := s.Get(engine.Rho), s.Get(engine.Tol)
	if rho < 1e-6 || rho > 1e6 || tol == 0 {
		return nil, errors.New("OSQP needs a ρ from 1e-6 to 1e6, and a tolerance above 0")
	}
	return &OSQPSettings{
		Rho: rho, Alpha: s.Get(admm.Relax), Sigma: s.Get(engine.Mu), EpsAbs: tol, EpsRel: tol,
		MaxIter: limit, Scaling: 10, CheckTermination: 1,
	}, nil
}

// String gives them as Python.
func (o *OSQPSettings) String() string {
	return fmt.Sprintf("rho=%g, alpha=%g, sigma=%g, eps_abs=%g, eps_rel=%g, max_iter=%d, scaling=%d, "+
		"check_termination=%d, adaptive_rho=False, polishing=False, check_dualgap=False",
		o.Rho, o.Alpha, o.Sigma, o.EpsAbs, o.EpsRel, o.MaxIter, o.Scaling, o.CheckTermination)
}
