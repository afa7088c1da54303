# For GNU Make. Regenerates a model's C whenever its declaration, a module that this imports,
# a parameter file, eosgen itself or the makefile changes:
#
#   include $(shell eosgen generate --rules-dir)/eosgen.mk
#   $(eval $(call eosgen_model,FOLDER,PREFIX,MODEL and further arguments of eosgen generate))
#
# Other rules then name FOLDER/PREFIX.c, .h, _selftest.c or .f90 as prerequisites.

EOSGEN ?= eosgen

# Only the stamp is touched by every run, so an edit that changes no C recompiles nothing.
define eosgen_model
eosgen_goal := $(.DEFAULT_GOAL)
eosgen_files := $(addprefix $1/$2,.h .c _selftest.c $(if $(filter --fortran,$3),.f90))
$$(eosgen_files): $1/$2.stamp ;
$1/$2.stamp: $(firstword $(MAKEFILE_LIST)) \
    $$(if $$(filter-out $$(wildcard $$(eosgen_files)),$$(eosgen_files)),eosgen_$2_is_missing)
	$$(EOSGEN) generate $3 --out $1 --prefix $2 --depfile $1/$2.d --stamp $$@
.PHONY: eosgen_$2_is_missing
-include $1/$2.d
.DEFAULT_GOAL := $$(eosgen_goal)
endef
