/* IPAMIR, the C interface of the MaxSAT Evaluations for incremental solvers.
 *
 * Literals are DIMACS numbers. A call that fails (a literal out of range, a weight of 2^63 or more, weights that sum to
 * 2^64 or more, no memory) writes its cause to standard error, and every later ipamir_solve returns 40. */
#ifndef CLAUSECUT_IPAMIR_H
#define CLAUSECUT_IPAMIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The solver's name and version. */
const char* ipamir_signature(void);
/* A new solver, or null if there is no memory. Solvers share nothing. */
void* ipamir_init(void);
void ipamir_release(void* solver);

/* Adds a literal to the hard clause in the making, or ends it with 0. */
void ipamir_add_hard(void* solver, int32_t lit_or_zero);
/* `lit` costs `weight` when it is true. Declaring it again replaces the weight. */
void ipamir_add_soft_lit(void* solver, int32_t lit, uint64_t weight);
/* Holds for the next solve only. */
void ipamir_assume(void* solver, int32_t lit);

/* 0: stopped with no solution. 10: stopped with one. 20: unsatisfiable. 30: optimum. 40: error. */
int ipamir_solve(void* solver);
/* After 10 or 30: the cost of the solution. Otherwise 0. */
uint64_t ipamir_val_obj(void* solver);
/* After 10 or 30: `lit` if it is true in the solution, `-lit` if it is false. Otherwise 0. */
int32_t ipamir_val_lit(void* solver, int32_t lit);
/* A solve stops once `terminate(state)` is not 0. Null removes it. */
void ipamir_set_terminate(void* solver, void* state, int (*terminate)(void* state));

#ifdef __cplusplus
}
#endif

#endif
