#ifndef EOS_PURE_ESTIMATES_H
#define EOS_PURE_ESTIMATES_H

#define EOS_CURVE_NODES 44
#define EOS_GUESS_NODES 36
#define EOS_GUESS_COLUMNS 14

/* The critical point, and starting values for coexistence and flashes. It is private to the
 * solvers. */
typedef struct eos_coexistence_curve {
    double Tc, rhoc, pc; /* NaN unless critical_status is EOS_OK */
    int critical_status;
    int nodes; /* how many entries each of these columns has */
    double columns[4][EOS_CURVE_NODES];
    int guesses; /* how many entries each column of saturated properties has */
    double saturated[EOS_GUESS_COLUMNS][EOS_GUESS_NODES];
} eos_coexistence_curve;

#endif
