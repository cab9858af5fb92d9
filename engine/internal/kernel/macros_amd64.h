// WIDE jumps to a loop that holds in one register what the plain one holds in two.
#define WIDE(label) \
	CMPB ·wide(SB), $0; \
	JNE  label

// ROWS points R8 to R11 at the rows of a Four.
#define ROWS(four) \
	MOVQ (four), R8;    \
	MOVQ 24(four), R9;  \
	MOVQ 48(four), R10; \
	MOVQ 72(four), R11
