#ifndef EOS_ORDERS_H
#define EOS_ORDERS_H

/* Arxy = (1/T)^x rho^y d^(x+y) alphar / d(1/T)^x d rho^y, with alphar = A_res / (n R T). */
enum eos_derivative { EOS_AR00, EOS_AR01, EOS_AR10, EOS_AR02, EOS_AR11, EOS_AR20, EOS_AR_COUNT };

#endif
