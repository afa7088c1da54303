/* The critical point and coexistence of a model whose isotherms have no van der Waals loop.
 *
 *   static int eos_find_critical_point(const eos_model *model, eos_isotherm_work *work,
 *                                      double *T, double *rho);
 *   static int eos_find_coexistence(const eos_model *model, const eos_isotherm_work *work,
 *                                   double critical_density, double *vapor, double *liquid);
 *
 * The second gets `work` at a temperature below the critical one, and its densities are final. */
#include "pure/maxwell.c"

#if !EOS_HAS_LOOP

#endif
