function mpc = village
%VILLAGE  An invented five-bus ring, with a spare line, in kW and ohms.
mpc.version = '2';
mpc.baseMVA = 10;

%	number	type	Pd	Qd	Gs	Bs	area	Vm	Va	kV	zone	Vmax	Vmin
mpc.bus = [
	10	3	0	0	0	0	1	1	0	20	1	1.1	0.9;
	20	1	500	0	0	0	1	1	0	20	1	1.1	0.9;
	30	1	750	0	0	0	1	1	0	20	1	1.1	0.9;
	45	1	250	0	0	0	1	1	0	20	1	1.1	0.9;
	50	1	1000	0	0	0	1	1	0	20	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	MVA	status	Pmax	Pmin
mpc.gen = [
	10	0	0	Inf	-Inf	1	10	1	2	0;
	10	0	0	5	-5	1	10	1	1	0;
	45	0	0	5	-5	1	10	0	9	0;
];

%	from	to	r	x	b	rateA	rateB	rateC	tap	shift	status
mpc.branch = [
	10	20	0.3	0.4	0	1.5	0	0	0	0	1;
	20	30	0.3	0.8	0	0	0	0	0	0	1;
	30	45	0.3	0.4	0	0	0	0	1.25	0	1;
	45	50	0.3	0.5	0	0.3	0	0	0	0	1;
	50	10	0.3	0.2	0	0.5	0	0	0	0	1;
	20	45	0.3	0	0	0	0	0	0	0	0;
];

mpc.bus_name = {'mill'; 'baker''s % lane'; 'school'; 'pond'; 'farm'};

define_constants;
ohms = (1e3 * mpc.bus(1, BASE_KV))^2 / ...
	(1e6 * mpc.baseMVA);
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R, BR_X]) / ohms;
factor = 0.8;
mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(factor)) / 1e3;
mpc.bus(:, PD) = factor * mpc.bus(:, PD) / 1e3;
