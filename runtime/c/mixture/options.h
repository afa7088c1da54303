/* What the option of a mixture's task holds, beside the public eos_mixture_option and eos_phase. */
#ifndef EOS_MIXTURE_OPTIONS_H
#define EOS_MIXTURE_OPTIONS_H

enum eos_task_option {
    EOS_AT_DENSITY = -8, /* in place of an eos_phase: rho is given, not p */
    EOS_PUBLIC_OPTIONS = 3,
    EOS_AT_PRESSURE = 4, /* p is given, not T */
    EOS_DEW = 8,         /* the feed is the vapour */
    /* A flash adds its eos_pair times the first, and the most phases times the second. */
    EOS_PER_PAIR = 16,
    EOS_PER_PHASE = 1024
};

/* A diagram's option is its capacity, and its task is one of these. */
enum eos_diagram_kind {
    EOS_ISOTHERM,
    EOS_ISOBAR,
    EOS_CRITICAL_LINE,
    EOS_ENVELOPE,
    EOS_WHOLE_ENVELOPE
};

#endif
