# For GNU Make. Regenerates a model's C whenever its declaration, a module that this imports,
# a parameter file, eosgen itself or the makefile changes:
#
#   include $(shell eosgen generate --rules-dir)/eosgen.mk
#   $(eval $(call eosgen_model,FOLDER,PREFIX,MODEL and further arguments of eosgen generate))
#
# Other rules then name FOLDER/PREFIX.c, .h, _selftest.c or .f90 as prerequisites.

EOSGEN ?= eosgen

# Make cuts the arguments at each comma, as in --set omega=0.011,0.2. This joins them again.
eosgen_comma := ,
eosgen_digits := 0 1 2 3 4 5 6 7 8 9
eosgen_tens = $(foreach n,$1,$(addprefix $n,$(eosgen_digits)))
eosgen_places := $(call eosgen_tens,$(wordlist 2,10,$(eosgen_digits)))
eosgen_places := 4 5 6 7 8 9 $(eosgen_places) $(call eosgen_tens,$(eosgen_places))
eosgen_pieces = $3 $(foreach n,$(eosgen_places),$(if $($n),<eosgen_cut>$($n)))
eosgen_joined = $(subst $() <eosgen_cut>,$(eosgen_comma),$(eosgen_pieces))
eosgen_arguments = $(strip $(eosgen_joined))

# In a rule, a bare = would make an assignment.
eosgen_stem = $(subst =,$$(firstword =),$1/$2)

# Only the stamp is touched by every run, so an edit that changes no C recompiles nothing.
define eosgen_model
$(if $(1000),$(error eosgen_model takes at most 996 commas; use a parameter file))
eosgen_goal := $(.DEFAULT_GOAL)
eosgen_files := $(addprefix $1/$2,.h .c _selftest.c $(if $(filter --fortran,$(eosgen_arguments)),.f90))
eosgen_missing := $$(filter-out $$(wildcard $$(eosgen_files) $1/$2.mk),$$(eosgen_files) $1/$2.mk)
$$(eosgen_files): $(eosgen_stem).stamp ;
$(eosgen_stem).stamp: $$(firstword $$(MAKEFILE_LIST)) $$(if $$(eosgen_missing),eosgen_$2_is_missing)
	$$(EOSGEN) generate $(eosgen_arguments) --out $1 --prefix $2 --depfile $1/$2.mk --stamp $$@
.PHONY: eosgen_$2_is_missing
-include $(eosgen_stem).mk
.DEFAULT_GOAL := $$(eosgen_goal)
endef
